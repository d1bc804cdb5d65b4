namespace Zonal.Numerics;

/// <summary>The Gauss rule on [-1, 1], nodes descending. Exact to degree 2 count - 1; the weights sum to 2.</summary>
internal sealed record GaussLegendre(double[] Nodes, double[] Weights)
{
    public static GaussLegendre Of(int count)
    {
        double[] nodes = new double[count],
            weights = new double[count];
        for (var i = 0; i < (count + 1) / 2; i++)
        {
            // Tricomi's estimate is close enough for Newton's method to reach full precision in four steps.
            var x =
                2 * i + 1 == count
                    ? 0
                    : (1 - ((count - 1.0) / (8.0 * count * count * count))) * Math.Cos(Math.PI * (i + 0.75) / (count + 0.5));
            var slope = 0.0;
            for (var step = 0; step < 5; step++)
            {
                double value = x,
                    previous = 1;
                for (var k = 2; k <= count; k++)
                {
                    (value, previous) = (((((2 * k) - 1) * x * value) - ((k - 1) * previous)) / k, value);
                }
                slope = count * (previous - (x * value)) / ((1 - x) * (1 + x));
                x -= value / slope;
            }
            (nodes[count - 1 - i], nodes[i]) = (-x, x);
            weights[i] = weights[count - 1 - i] = 2 / ((1 - x) * (1 + x) * slope * slope);
        }
        return new(nodes, weights);
    }
}
