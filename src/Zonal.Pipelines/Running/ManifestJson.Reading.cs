using System.Globalization;
using System.Text.Json;
using Zonal.Data;

namespace Zonal.Pipelines;

internal static partial class ManifestJson
{
    public const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    private const long MaxBytes = 1_000_000_000;

    /// <summary>A failure names the file.</summary>
    public static Fin<Manifest> Load(string path) =>
        Disk.Guard<Manifest>(
            path,
            () =>
                new FileInfo(path).Length > MaxBytes
                    ? Error.New($"{path} is larger than the limit of {Wording.Grouped(MaxBytes)} bytes for a manifest")
                    : Read(File.ReadAllText(path)).Reworded(error => Error.New($"{path}: {error.Message}"))
        );

    public static Fin<Manifest> Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = new Node(document.RootElement, "");
            return root["format_version"].Count() switch
            {
                > StoredFormat.Version and var version => Error.New(
                    $"the manifest has format version {version}, and this Zonal reads up to {StoredFormat.Version}; upgrade Zonal"
                ),
                0 => throw root["format_version"].Fault("1 or more"),
                _ => ManifestOf(root),
            };
        }
        catch (JsonException failure)
        {
            return Damaged($"line {failure.LineNumber + 1} is not JSON");
        }
        catch (FormatException failure)
        {
            return Damaged(failure.Message);
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
        {
            return Damaged("it holds text that is not Unicode");
        }
    }

    public static DateTimeOffset? Time(string? text) =>
        DateTimeOffset.TryParseExact(text, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    private static Error Damaged(string fault) =>
        Error.New($"the manifest is damaged, or is not Zonal's: {fault}; restore it from a copy, or run the pipeline again");

    private static Manifest ManifestOf(Node root) =>
        new(
            root["plan"].Text(),
            root["plan_hash"].Text() == Step.Sha256(root["plan"].Text())
                ? root["plan_hash"].Text()
                : throw root["plan_hash"].Fault("the SHA-256 of `plan`")
        )
        {
            File = root["pipeline"].IsAbsent ? null : root["pipeline"].Text(),
            Folder = root["folder"].Path(),
            Parameters = [.. root["parameters"].Members().Select(member => (member.Name, ValueOf(member.Node)))],
            Answers = root["answers"].Items(answer => answer.Text()),
            Warnings = root["warnings"].Items(warning => warning.Text()),
            SetAside = root["set_aside"].IsAbsent
                ? []
                : root["set_aside"].Items(item => (item["path"].Text(), item["reason"].Text())),
            FailedGroups = root["failed_groups"].IsAbsent ? [] : root["failed_groups"].Items(GroupOf),
            Inputs = FilesOf(root["inputs"]),
            Outputs = FilesOf(root["outputs"]),
            Steps = root["stages"].Items(StepOf),
            Versions = PairsOf(root["versions"]),
            Started = Time(root["started"].Text()) ?? throw root["started"].Fault("a time in UTC"),
            Seconds = root["seconds"].Number(),
        };

    private static RecordedGroup GroupOf(Node group) =>
        new(group["group"].Text(), group["stage"].Text(), (int?)group["line"].OptionalCount(int.MaxValue), group["reason"].Text());

    private static RecordedStep StepOf(Node step) =>
        new(
            step["stage"].Text(),
            step["text"].Text(),
            step["hash"].Sha256(),
            (int?)step["line"].OptionalCount(int.MaxValue),
            step["rows_in"].OptionalCount(),
            step["rows_out"].OptionalCount()
        );

    private static ImmutableArray<RecordedFile> FilesOf(Node list) =>
        list.Items(file => new RecordedFile(file["path"].Path(), file["bytes"].Count(), file["sha256"].Sha256())
        {
            Rows = file["rows"].OptionalCount(),
            Detected = file["detected"].IsAbsent ? [] : PairsOf(file["detected"]),
        })
            is var files
        && files.DistinctBy(file => file.Path).Count() == files.Length
            ? files
            : throw list.Fault("a list of different files");

    private static ImmutableArray<KeyValuePair<string, string>> PairsOf(Node node) =>
        [.. node.Members().Select(member => KeyValuePair.Create(member.Name, member.Node.Text()))];

    private static Value ValueOf(Node node) =>
        node.Json.ValueKind switch
        {
            JsonValueKind.Number => new Value.Number(node.Number()),
            JsonValueKind.True or JsonValueKind.False => new Value.Truth(node.Json.GetBoolean()),
            JsonValueKind.Array => new Value.Items(node.Items(ValueOf)),
            _ => new Value.Text(node.Text()),
        };

    /// <summary>A JSON value that knows its place, so that a fault can name it.</summary>
    private sealed record Node(JsonElement Json, string Place)
    {
        public bool IsAbsent => Json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

        public Node this[string name] =>
            new(
                As(JsonValueKind.Object, "an object").TryGetProperty(name, out var member) ? member : default,
                Place == "" ? name : $"{Place}.{name}"
            );

        public FormatException Fault(string expected) =>
            new($"{(Place == "" ? "the whole" : Wording.Quoted(Place))} {(IsAbsent ? "is missing" : $"must be {expected}")}");

        public string Text() => As(JsonValueKind.String, "a string").GetString()!;

        public string Path() => Text() is { Length: > 0 } path && !path.Contains('\0') ? path : throw Fault("a path");

        public string Sha256() =>
            Text() is { Length: 64 } hash && hash.All(char.IsAsciiHexDigitLower) ? hash : throw Fault("a SHA-256");

        public double Number() =>
            As(JsonValueKind.Number, "a number").TryGetDouble(out var number) && double.IsFinite(number)
                ? number
                : throw Fault("a number");

        public long Count(long most = long.MaxValue) =>
            As(JsonValueKind.Number, "a count").TryGetInt64(out var count) && count >= 0 && count <= most
                ? count
                : throw Fault("a count");

        public long? OptionalCount(long most = long.MaxValue) => IsAbsent ? null : Count(most);

        public ImmutableArray<T> Items<T>(Func<Node, T> read) =>
            [.. As(JsonValueKind.Array, "a list").EnumerateArray().Select((item, i) => read(new(item, $"{Place}[{i}]")))];

        public IEnumerable<(string Name, Node Node)> Members() =>
            As(JsonValueKind.Object, "an object")
                .EnumerateObject()
                .DistinctBy(member => member.Name)
                .Select(member => (member.Name, new Node(member.Value, $"{Place}.{member.Name}")));

        private JsonElement As(JsonValueKind kind, string expected) => Json.ValueKind == kind ? Json : throw Fault(expected);
    }
}
