namespace Zonal.Benchmarks;

internal static class StartRace
{
    private const int Runs = 31;

    public static void Run(Race race)
    {
        race.Heading("`zonal check` of the comets example");
        var tool = race.Tool;
        tool.Files.Write("empty/Program.cs", "return;");
        tool.Files.Write(
            "empty/empty.csproj",
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>"""
        );
        tool.Execute(
            "dotnet",
            "build",
            "empty",
            "--configuration",
            "Release",
            "--output",
            "empty/built",
            "--disable-build-servers"
        );
        tool.Run("init", "comets");
        // In turns, so that a busy moment slows both. What it costs to start a process under `time` comes off both.
        var rounds = Enumerable
            .Range(0, Runs)
            .Select(_ =>
                new[] { tool.Time("true"), tool.Time(tool.Files["empty/built/empty"]), tool.Run("check", "comets.zonal") }
            )
            .ToArray();
        Cost Net(int i) => Cost.Median(rounds.Select(round => round[i] with { Seconds = round[i].Seconds - round[0].Seconds }));
        race.Say("Zonal", Net(2));
        race.Say("An empty .NET program", Net(1));
        race.AtMost("Time over the empty program's", Net(2).Seconds / Net(1).Seconds, 5);
    }
}
