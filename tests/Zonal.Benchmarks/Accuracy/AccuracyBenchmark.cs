namespace Zonal.Benchmarks;

internal sealed class AccuracyBenchmark : IBenchmark
{
    public string Name => "accuracy";

    public string Summary => "bayes beside kernelDensity and beside mgcv, on known functions (needs R with mgcv)";

    public bool Run(TextWriter output) => DensityAccuracy.Run(output) & RegressionAccuracy.Run(output);
}
