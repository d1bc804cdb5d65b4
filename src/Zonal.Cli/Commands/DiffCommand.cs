using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var old = new Argument<string>("A") { Description = "The earlier run: an output folder, or a manifest." };
        var @new = new Argument<string>("B") { Description = "The later run: an output folder, or a manifest." };
        var command = new Command(
            "diff",
            "Says what differs between two runs. Exits with 0 if nothing does, 1 if something does, and 2 if a run cannot be read."
        )
        {
            old,
            @new,
        };
        command.SetAction(parsed =>
            (int)
                (
                    from before in RecordedRun.Open(parsed.GetRequiredValue(old))
                    from after in RecordedRun.Open(parsed.GetRequiredValue(@new))
                    select RunChanges.Between(before, after)
                ).Match(sections => Print(sections, terminal.Output), error => terminal.Fail(ExitCode.BadUsage, error))
        );
        return command;
    }

    private static ExitCode Print(ImmutableArray<(string Heading, ImmutableArray<string> Lines)> sections, TextWriter output)
    {
        if (sections.IsEmpty)
        {
            output.WriteLine("The two runs recorded the same plan, params, inputs, versions and results.");
            return ExitCode.Done;
        }
        foreach (var (heading, lines) in sections)
        {
            output.WriteLine(heading);
            lines.ToList().ForEach(line => output.WriteLine($"  {Wording.Printable(line)}"));
        }
        return ExitCode.Failed;
    }
}
