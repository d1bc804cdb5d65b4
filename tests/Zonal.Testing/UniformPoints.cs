namespace Zonal.Testing;

public static class UniformPoints
{
    /// <summary>A CSV file of lon and lat, the same each time.</summary>
    public static void Write(string path, int rows)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path);
        file.Write("lon,lat\n");
        for (var row = 0; row < rows; row++)
        {
            var (lon, lat) = (360 * random.NextDouble(), double.RadiansToDegrees(Math.Asin((2 * random.NextDouble()) - 1)));
            file.Write(FormattableString.Invariant($"{lon:F6},{lat:F6}\n"));
        }
    }
}
