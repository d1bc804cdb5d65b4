namespace Zonal.Numerics;

internal static class Search
{
    /// <summary>Golden-section search. It stays within the bounds and may end at one, which MathNet's version refuses.</summary>
    public static double Minimum(Func<double, double> function, double from, double to, double tolerance)
    {
        const double Golden = 0.6180339887498949;
        double left = to - (Golden * (to - from)),
            right = from + (Golden * (to - from));
        double atLeft = function(left),
            atRight = function(right);
        while (to - from > tolerance)
        {
            if (atLeft < atRight)
            {
                (to, right, atRight) = (right, left, atLeft);
                atLeft = function(left = to - (Golden * (to - from)));
            }
            else
            {
                (from, left, atLeft) = (left, right, atRight);
                atRight = function(right = from + (Golden * (to - from)));
            }
        }
        return (from + to) / 2;
    }

    /// <summary>
    /// The method of Nelder and Mead, from the origin. It ends when the simplex is tiny or its values lie within
    /// <paramref name="flat"/>, and gives the best point so far where MathNet's version would throw.
    /// </summary>
    public static double[] Simplex(Func<double[], double> function, int size, double step, double flat)
    {
        const int MostSteps = 200;
        (double[] Point, double Value) At(double[] point) => (point, function(point));
        var corners = Spans.Generate(size + 1, i => At(Spans.Generate(size, j => i == j ? step : 0)));
        for (var i = 0; ; i++)
        {
            corners = [.. corners.OrderBy(corner => corner.Value)];
            var (best, worst) = (corners[0], corners[^1]);
            if (
                i == MostSteps
                || worst.Value - best.Value <= flat
                || Spans.SumOfSquares(Spans.Subtracted(worst.Point, best.Point)) < 1e-12
            )
            {
                return best.Point;
            }
            var centre = Spans.Generate(size, j => corners[..^1].Average(corner => corner.Point[j]));
            (double[] Point, double Value) Along(double share) =>
                At(Spans.Generate(size, j => centre[j] + (share * (worst.Point[j] - centre[j]))));
            var reflected = Along(-1);
            var other =
                reflected.Value < best.Value ? Along(-2)
                : reflected.Value < corners[^2].Value ? reflected
                : Along(reflected.Value < worst.Value ? -0.5 : 0.5);
            var next = other.Value < reflected.Value ? other : reflected;
            corners =
                next.Value < worst.Value
                    ? [.. corners[..^1], next]
                    :
                    [
                        best,
                        .. corners[1..].Select(corner => At(Spans.Generate(size, j => (corner.Point[j] + best.Point[j]) / 2))),
                    ];
        }
    }
}
