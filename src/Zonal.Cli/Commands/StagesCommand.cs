using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class StagesCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "A stage, to see its parameters and tables.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var markdown = new System.CommandLine.Option<bool>("--markdown")
        {
            Description = "Prints the whole reference as Markdown.",
        };
        var command = new Command("stages", "Lists the stages, or explains one.") { name, markdown };
        command.SetAction(parsed =>
            (int)
                Reference(StageCatalog.Standard, parsed.GetValue(name), parsed.GetValue(markdown))
                    .Match(
                        text =>
                        {
                            terminal.Output.Write(text);
                            return ExitCode.Done;
                        },
                        error => terminal.Fail(ExitCode.BadUsage, error)
                    )
        );
        return command;
    }

    private static Fin<string> Reference(StageCatalog catalog, string? name, bool markdown) =>
        markdown ? StageReference.Markdown(catalog)
        : name is null ? StageReference.Index(catalog)
        : catalog.Find(name) is { } stage ? Outcomes.Ok(StageReference.Text(catalog, stage))
        : Error.New(
            $"no stage {Wording.Quoted(name)}; {Wording.Suggestion(name, catalog.Stages.Select(each => each.Name), "stages")}"
        );
}
