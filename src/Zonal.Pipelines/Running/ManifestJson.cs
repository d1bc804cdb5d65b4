using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Zonal.Pipelines;

internal static partial class ManifestJson
{
    // The file is never embedded in a page, so |> and accents can stay readable.
    public static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Manifest manifest) =>
        new JsonObject
        {
            ["format_version"] = StoredFormat.Version,
            ["pipeline"] = manifest.File,
            ["folder"] = manifest.Folder,
            ["parameters"] = new JsonObject(
                manifest.Parameters.Select(parameter => KeyValuePair.Create(parameter.Name, Json(parameter.Value)))
            ),
            ["plan"] = manifest.Plan,
            ["plan_hash"] = manifest.PlanHash,
            ["answers"] = List(manifest.Answers, answer => answer),
            ["warnings"] = List(manifest.Warnings, warning => warning),
            ["set_aside"] = List(manifest.SetAside, item => new JsonObject { ["path"] = item.Path, ["reason"] = item.Reason }),
            ["failed_groups"] = List(
                manifest.FailedGroups,
                failed => new JsonObject
                {
                    ["group"] = failed.Group,
                    ["stage"] = failed.Stage,
                    ["line"] = failed.Line,
                    ["reason"] = failed.Reason,
                }
            ),
            ["inputs"] = List(manifest.Inputs, Json),
            ["outputs"] = List(manifest.Outputs, Json),
            ["stages"] = List(
                manifest.Steps,
                step => new JsonObject
                {
                    ["stage"] = step.Stage,
                    ["text"] = step.Text,
                    ["line"] = step.Line,
                    ["hash"] = step.Hash,
                    ["rows_in"] = step.RowsIn,
                    ["rows_out"] = step.RowsOut,
                }
            ),
            ["conventions"] = StoredFormat.Conventions,
            ["versions"] = Json(manifest.Versions),
            ["started"] = manifest.Started.ToString(TimeFormat, CultureInfo.InvariantCulture),
            ["seconds"] = manifest.Seconds,
        }.ToJsonString(Readable) + "\n";

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> json) => [.. items.Select(json)];

    private static JsonObject Json(IEnumerable<KeyValuePair<string, string>> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));

    private static JsonObject Json(RecordedFile file)
    {
        var json = new JsonObject
        {
            ["path"] = file.Path,
            ["bytes"] = file.Bytes,
            ["sha256"] = file.Sha256,
        };
        if (file.Rows is { } rows)
        {
            json["rows"] = rows;
        }
        if (!file.Detected.IsEmpty)
        {
            json["detected"] = Json(file.Detected);
        }
        return json;
    }

    private static JsonNode? Json(Value value) =>
        value switch
        {
            Value.Number number when double.IsFinite(number.Amount) => number.Amount,
            Value.Truth truth => truth.IsTrue,
            Value.Items items => List(items.Elements, Json),
            _ => ArgumentTypes.Spelled(value) ?? Printer.Print(value, step => step.Hash),
        };
}
