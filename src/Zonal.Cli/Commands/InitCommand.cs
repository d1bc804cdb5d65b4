using System.CommandLine;
using System.Text;
using Zonal.Data;

namespace Zonal.Cli;

internal static class InitCommand
{
    private const string Extension = ".zonal";

    private static string[] Resources => typeof(InitCommand).Assembly.GetManifestResourceNames();

    private static IEnumerable<string> Examples =>
        Resources
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(StringComparer.Ordinal);

    public static Command Create(Terminal terminal)
    {
        var example = new Argument<string>("EXAMPLE")
        {
            Description = $"One of: {string.Join(", ", Examples)}.",
            DefaultValueFactory = _ => "comets",
        };
        var command = new Command("init", "Writes a runnable example, with its data, into the current folder.") { example };
        command.SetAction(parsed => (int)Init(parsed.GetRequiredValue(example), terminal));
        return command;
    }

    private static ExitCode Init(string example, Terminal terminal) =>
        !Examples.Contains(example)
            ? terminal.Fail(
                ExitCode.BadUsage,
                $"error: no example {Wording.Quoted(example)}; {Wording.Suggestion(example, Examples, "examples")}"
            )
            : Write(Files(example))
                .Match(
                    names =>
                    {
                        var notice = names.Any(name => name.StartsWith(StandInBodies.Folder, StringComparison.Ordinal))
                            ? $"{StandInBodies.Notice}\n"
                            : "";
                        terminal.Output.WriteLine(
                            $"{string.Join('\n', names)}\n\n{notice}Run it with: zonal run {example}{Extension}"
                        );
                        return ExitCode.Done;
                    },
                    error => terminal.Fail(ExitCode.Failed, error)
                );

    // In the repository the data lie beside the pipelines' folder; here they lie below the pipeline.
    private static (string Name, byte[] Content)[] Files(string example)
    {
        var text = Encoding
            .UTF8.GetString(Resource($"pipelines/{example}{Extension}"))
            .Replace("\"../data/", "\"data/", StringComparison.Ordinal);
        return
        [
            (example + Extension, Encoding.UTF8.GetBytes(text)),
            .. Resources
                .Where(name => IsNamedIn(text, name))
                .Select(name => (name, Resource(name))),
            .. text.Contains($"\"{StandInBodies.Folder}", StringComparison.Ordinal) ? StandInBodies.Files : [],
        ];
    }

    // An archive in a folder of its own comes whole.
    private static bool IsNamedIn(string text, string resource) =>
        text.Contains(resource.Split('/') is ["data", var archive, _] ? $"\"data/{archive}/" : $"\"{resource}\"", StringComparison.Ordinal);

    private static Fin<ImmutableArray<string>> Write((string Name, byte[] Content)[] files) =>
        from _ in files.Each(file =>
            Disk.Guard(
                file.Name,
                () =>
                    Outcomes.Require(
                        !File.Exists(file.Name) || File.ReadAllBytes(file.Name).AsSpan().SequenceEqual(file.Content),
                        $"{file.Name} is here already and differs from the example; nothing was written. Move it, or use an empty folder"
                    )
            )
        )
        from names in files.Each(file =>
            Disk.Guard<string>(
                file.Name,
                () =>
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file.Name))!);
                    File.WriteAllBytes(file.Name, file.Content);
                    return file.Name;
                }
            )
        )
        select names;

    private static byte[] Resource(string name)
    {
        using var stream = typeof(InitCommand).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
