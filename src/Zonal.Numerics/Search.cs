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
}
