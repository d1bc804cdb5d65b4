namespace Zonal.Numerics;

/// <summary>Nodes of a one-dimensional posterior, their probabilities, and the log of its integral.</summary>
internal sealed record PeakQuadrature(double[] Nodes, double[] Probabilities, double LogIntegral)
{
    private const double Negligible = 25;
    private const int Enough = 20;

    /// <summary>
    /// Integrates exp(logDensity) by the trapezoid rule, which converges geometrically for a smooth peak.
    /// The step is halved until enough nodes lie on the peak, however narrow it is.
    /// </summary>
    public static PeakQuadrature Of(Func<double, double> logDensity, double from, double to, double step = 0.5)
    {
        while (true)
        {
            var (start, spacing) = (from, step);
            var nodes = Spans.Generate((int)Math.Round((to - from) / step) + 1, i => start + (i * spacing));
            var logs = Array.ConvertAll(nodes, node => logDensity(node));
            var floor = logs.Max() - Negligible;
            int first = Array.FindIndex(logs, log => !(log < floor)),
                last = Array.FindLastIndex(logs, log => !(log < floor));
            if (last - first >= Enough || step < 1e-6)
            {
                var peak = first..(last + 1);
                return new(nodes[peak], Spans.Softmax(logs[peak]), Spans.LogSumExp(logs[peak]) + Math.Log(step));
            }
            (from, to, step) = (nodes[Math.Max(0, first - 1)], nodes[Math.Min(nodes.Length - 1, last + 1)], step / 2);
        }
    }
}
