namespace Zonal.Benchmarks;

internal sealed class CalibrationBenchmark : IBenchmark
{
    public string Name => "calibration";

    public string Summary => "Whether verdicts, probabilities and bands mean what they say, on random truths.";

    public bool Run(TextWriter output)
    {
        bool RunPart(IBenchmark part)
        {
            var isMet = part.Run(output);
            output.WriteLine();
            return isMet;
        }
        IBenchmark[] parts = [new ClumpCalibration(), new ProbabilityCalibration(), new BandCalibration()];
        return !Array.ConvertAll(parts, RunPart).Contains(false);
    }
}
