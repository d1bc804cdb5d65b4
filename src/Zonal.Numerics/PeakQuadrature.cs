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

    /// <summary>
    /// The same to about 1% with few evaluations, for a density that is costly. It walks uphill until it has passed the peak,
    /// narrows in on it by parabolas, and lays nodes 1.7 standard deviations apart, or 1 apart on a wide peak.
    /// Points where the density is minus infinity get no node.
    /// </summary>
    public static PeakQuadrature Sparing(Func<double, double> logDensity, double start, double least, double most)
    {
        const double Spacing = 1.7,
            Cutoff = 3.5;
        var known = new SortedList<double, double>();
        double At(double x) =>
            x < least || x > most ? double.NegativeInfinity
            : known.TryGetValue(x, out var log) ? log
            : known[x] = logDensity(x);

        var (centre, step) = (Math.Clamp(start, least, most), 0.4);
        for (var rounds = 0; rounds < 40 && step > 1e-3; rounds++)
        {
            double middle = At(centre),
                right = At(centre + step),
                left = right > middle ? double.NegativeInfinity : At(centre - step);
            if (right > middle || left > middle || double.IsInfinity(middle))
            {
                (centre, step) = (right > middle ? centre + step : centre - step, Math.Min(1, 1.5 * step));
                continue;
            }
            var bend = (2 * middle) - left - right;
            var wanted = double.IsFinite(bend) ? Math.Min(1, Spacing * step / Math.Sqrt(bend)) : step;
            if (wanted > 0.85 * step)
            {
                step = wanted > 2 * step ? 2 * step : step;
                break;
            }
            (centre, step) = (centre + (step * (right - left) / (2 * bend)), Math.Max(0.95 * wanted, step / 8));
        }

        var nodes = new List<double>(double.IsFinite(At(centre)) ? [centre] : []);
        foreach (var direction in nodes.Count == 0 ? [] : (int[])[-1, 1])
        {
            // The next node's height is foreseen from the last two, to spare evaluating one that would not count.
            for (var (i, last, fall) = (1, At(centre), 0.0); last - (2 * fall) > At(centre) - Cutoff; i++)
            {
                var node = centre + (direction * i * step);
                (fall, last) = (last - At(node), At(node));
                nodes.AddRange(double.IsFinite(last) ? [node] : []);
            }
        }
        return new([.. nodes], Spans.Softmax(nodes.Select(At)), Spans.LogSumExp(nodes.Select(At)) + Math.Log(step));
    }
}
