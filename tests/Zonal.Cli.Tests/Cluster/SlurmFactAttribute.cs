namespace Zonal.Cli.Tests;

public sealed class SlurmFactAttribute : FactAttribute
{
    public SlurmFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable("ZONAL_TEST_SLURM") is null
            ? "needs a Slurm of its own; run the tests through .ci/with-slurm"
            : null;
}
