using System.ComponentModel;
using System.Diagnostics;

namespace Zonal.Cli.Tests;

public sealed class FullDiskTests : CommandTests
{
    // The mount exists only for this shell. Its arguments are the command that runs the pipeline.
    private const string Steps = """
        set -e
        mount -t tmpfs -o size=256k tmpfs disk
        cp small.csv a.csv; "$@"
        sha256sum disk/out/manifest.json disk/out/t/* > sums
        cp large.csv a.csv; "$@" 2> errors || echo $? > code
        sha256sum -c sums
        cp small.csv a.csv; "$@"
        """;

    [MountFact]
    public void A_full_disk_is_named_and_the_old_outputs_stand()
    {
        Directory.CreateDirectory(Files["disk"]);
        UniformPoints.Write(Files["small.csv"], 10);
        UniformPoints.Write(Files["large.csv"], 50_000);
        Files.Write("p.zonal", "read \"a.csv\" |> save \"t\"");
        var run = Separately("run", "p.zonal", "--out", "disk/out", "--cache", "disk/cache");
        Succeeds(InNamespace(Files.Folder, ["sh", "-c", Steps, "sh", run.FileName, .. run.ArgumentList]));
        Assert.Equal("1\n", File.ReadAllText(Files["code"]));
        Assert.Contains("No space left on device", File.ReadAllText(Files["errors"]));
        Assert.DoesNotContain("   at ", File.ReadAllText(Files["errors"]));
    }

    private static CommandResult InNamespace(string folder, string[] command) =>
        CommandResult.Of(
            new ProcessStartInfo("unshare", ["--mount", "--map-root-user", .. command]) { WorkingDirectory = folder }
        );

    private sealed class MountFactAttribute : FactAttribute
    {
        public MountFactAttribute() => Skip = CanMount() ? null : "needs to mount a tmpfs under unshare";

        private static bool CanMount()
        {
            using var files = new Scratch();
            try
            {
                return InNamespace(files.Folder, ["mount", "-t", "tmpfs", "tmpfs", files.Folder]).Code == 0;
            }
            catch (Win32Exception)
            {
                return false;
            }
        }
    }
}
