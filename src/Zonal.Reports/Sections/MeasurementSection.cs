using Zonal.Data;

namespace Zonal.Reports;

internal static class MeasurementSection
{
    private const string Title = "Simulated scans";
    private const string Label = "Error (% of the mean radius)";

    public static Fin<Section> Of(Measurements found)
    {
        if (found.Scans.IsEmpty)
        {
            return new Section(Title, "No shape could be measured.", []);
        }
        var scanner = found.Scanner;
        double[] Pooled(Func<Scan, int, double> square) =>
            [
                .. Enumerable
                    .Range(0, scanner.Degree + 1)
                    .Select(degree => 100 * Math.Sqrt(found.Scans.Average(scan => square(scan, degree)))),
            ];
        static double Total(double[] parts) => Math.Sqrt(parts.Sum(part => part * part));
        var (errors, aliasing) = (
            Pooled((scan, degree) => scan.Repeats.Average(repeat => repeat[degree])),
            Pooled((scan, degree) => scan.Aliasing[degree])
        );
        var noise = Array.ConvertAll(scanner.NoiseErrors, square => 100 * Math.Sqrt(square));
        var shapes = found.Scans.Length == 1 ? found.Scans[0].Name : Wording.Counted(found.Scans.Length, "shape");
        var answer =
            $"Fitted to {Wording.Counted(scanner.Rays.Length, "ray")}, the series of degree {scanner.Degree} for {shapes} is off by {Wording.Rounded(Total(errors), 3)}% of the mean radius; without noise it would be off by {Wording.Rounded(Total(aliasing), 3)}%.";
        return TableSection
            .Rows("Errors, as shares of the mean radius.", found.Summary())
            .Map(listing => new Section(
                Title,
                $"{answer} Errors are root mean squares over the sphere and {Wording.Counted(scanner.Repeats, "scan")} a shape, against its true series. Each radius has noise of {Wording.Rounded(100 * scanner.Noise)}% of the mean.",
                [
                    DesignComparison.ByDegree(
                        Label,
                        [("Simulated", errors), ("From higher degrees", aliasing), ("From noise", noise)]
                    ),
                ]
            )
            {
                Answer = answer,
                Listings = [listing],
                Card = new(
                    $"scans of {shapes} at degree {scanner.Degree}",
                    "an error in radius",
                    Total(errors),
                    [
                        ("points", scanner.Rays.Length),
                        ("error (%)", Total(errors)),
                        ("from higher degrees (%)", Total(aliasing)),
                        ("from noise (%)", Total(noise)),
                    ]
                )
                {
                    Key = string.Join('\n', found.Scans.Select(scan => scan.Name)),
                    Unit = "%",
                    ByDegree = (Label, errors),
                },
            });
    }
}
