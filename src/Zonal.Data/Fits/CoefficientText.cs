using System.Globalization;
using System.Text;
using Zonal.Numerics.Harmonics;

namespace Zonal.Data;

/// <summary>The text format of SHTOOLS: lines of degree, order, cosine and sine coefficient, and perhaps their two errors.</summary>
internal static class CoefficientText
{
    public const int MaxDegree = Legendre.MaxDegree;
    public const string Method = "readCoefficients";

    private const int MostHeaderLines = 100;
    private const int LongestLine = 100_000;
    private const string Layout = "a line holds degree, order, cosine and sine coefficient, and perhaps their two errors";

    public static Fin<(Fit Fit, ImmutableArray<KeyValuePair<string, string>> Detected)> Read(
        InputFile file,
        HarmonicConvention convention,
        int? degree
    ) =>
        from opened in TextFile.Open(file)
        from parsed in Disk.Guard(file.Name, () => Parse(file.Name, opened.Text, degree))
        select (
            Fitted(file.Name, parsed.Terms, convention),
            ImmutableArray.Create<KeyValuePair<string, string>>(
                new("format", "shtools"),
                new("header_lines", $"{parsed.HeaderLines}")
            )
        );

    public static Fin<long> Write(Fit fit, HarmonicConvention convention, string path) =>
        fit.Manifold.RequireSphere("a file of spherical harmonics").Map(_ => WriteLines(fit, convention, path));

    private static long WriteLines(Fit fit, HarmonicConvention convention, string path)
    {
        var errors = fit.StandardErrors.IsEmpty ? null : new HarmonicSeries([.. fit.StandardErrors]);
        using var file = new StreamWriter(path);
        var lines = 0L;
        for (var k = 0; k <= fit.Coefficients.Degree; k++)
        {
            for (var m = 0; m <= k; m++, lines++)
            {
                double[] Pair(HarmonicSeries series) =>
                    [convention.Coefficient(series, k, m), m == 0 ? 0 : convention.Coefficient(series, k, -m)];
                double[] numbers = [k, m, .. Pair(fit.Coefficients), .. errors is null ? [] : Pair(errors).Select(Math.Abs)];
                file.Write(string.Join(", ", numbers.Select(number => Wording.Exact(number + 0.0))) + "\n");
            }
        }
        return lines;
    }

    private static Fin<(Dictionary<(int Degree, int Order), double[]> Terms, int HeaderLines)> Parse(
        string name,
        Stream text,
        int? most
    )
    {
        using var reader = new StreamReader(text);
        var (terms, header, line, columns) = (new Dictionary<(int, int), double[]>(), 0, 0, 0);
        foreach (var content in Lines(reader))
        {
            line++;
            Error Fault(string message) => Error.New($"{name}, line {line}: {message}");
            if (content.Length > LongestLine)
            {
                return Fault($"it is longer than the limit of {Wording.Grouped(LongestLine)} characters; {Layout}");
            }
            var data = content.Split('#')[0];
            var words = data.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0)
            {
                continue;
            }
            // A header may begin with whole numbers too, such as a radius in metres, but they are no degree and order.
            if (
                words.Length < 3
                || Whole(words[0]) is not { } degree
                || Whole(words[1]) is not { } order
                || (columns == 0 && degree > 100_000)
            )
            {
                if (columns > 0 || ++header > MostHeaderLines)
                {
                    return Fault($"cannot read {Wording.Quoted(content.Trim())}; {Layout}");
                }
                continue;
            }
            var numbers = Array.ConvertAll(words[2..], Number);
            var fault =
                order < 0 || order > degree ? $"the order {order} is not from 0 to the degree, {degree}; {Layout}"
                : HasDecimalComma(data, words.Length) ? "commas part only some of the numbers; write decimals with a point"
                : Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and var bad
                    ? $"{Wording.Quoted(words[bad + 2])} is not a finite number"
                : !(numbers.Length is 2 or 4 || (numbers.Length == 1 && order == 0))
                    ? $"there are {words.Length} columns; {Layout}"
                : columns > 0 && columns > 2 != numbers.Length > 2 ? "only some lines have errors; the file may be cut short"
                : most is null && degree > MaxDegree
                    ? $"degree {degree} is past the limit of {MaxDegree}; read fewer with `degree=`"
                : !(degree > most) && !terms.TryAdd((degree, order), numbers)
                    ? $"degree {degree}, order {order} comes twice; keep one"
                : null;
            if (fault is not null)
            {
                return Fault(fault);
            }
            columns = numbers.Length;
        }
        return terms.Count > 0
            ? (terms, header)
            : Error.New(
                columns > 0
                    ? $"{name} has no coefficient up to degree {most}; raise `degree`"
                    : $"{name} has no coefficients; {Layout}"
            );
    }

    // ReadLine would hold a line of any length. Here one past the limit is cut just beyond it.
    private static IEnumerable<string> Lines(StreamReader reader)
    {
        var line = new StringBuilder();
        for (var (previous, next) = (0, reader.Read()); next >= 0; (previous, next) = (next, reader.Read()))
        {
            if (next is '\r' or '\n' ? (previous, next) is not ('\r', '\n') : line.Append((char)next).Length > LongestLine)
            {
                yield return line.ToString();
                line.Clear();
            }
        }
        yield return line.ToString();
    }

    // `2 0 1,5 0,25` would otherwise pass for two coefficients and their errors.
    private static bool HasDecimalComma(string data, int words) =>
        data.AsSpan().Trim().Trim(',').Count(',') < words - 1
        && Enumerable
            .Range(1, data.Length - 2)
            .Any(at => data[at] == ',' && char.IsAsciiDigit(data[at - 1]) && char.IsAsciiDigit(data[at + 1]));

    private static Fit Fitted(string name, Dictionary<(int Degree, int Order), double[]> terms, HarmonicConvention convention)
    {
        var (first, last) = (terms.Keys.Min(term => term.Degree), terms.Keys.Max(term => term.Degree));
        HarmonicSeries Series(int column) =>
            convention.Series(last, (k, m) => terms.GetValueOrDefault((k, Math.Abs(m)))?[column + (m < 0 ? 1 : 0)] ?? 0);
        var absent = (((last + 1) * (last + 2)) - (first * (first + 1))) / 2 - terms.Count;
        (bool Holds, string Text)[] warnings =
        [
            (first > 0, $"{name} starts at degree {first}; the lower degrees are taken as zero"),
            (
                absent > 0,
                $"{name} lacks {Wording.Counted(absent, "line")} of degrees {first} to {last}; those coefficients are taken as zero"
            ),
            (
                terms.Any(term => term is { Key.Order: 0, Value: [_, not 0, ..] }),
                $"{name} has sine coefficients of order 0, which have no effect; the file must hold real coefficients, not complex ones"
            ),
        ];
        return new(
            Method,
            Convention.LonLat,
            isAxial: false,
            isDensity: false,
            Census.Empty,
            new SeriesSurface(Series(0), new([0]), double.NaN)
        )
        {
            StandardErrors = terms.First().Value.Length == 4 ? [.. Series(2).Values.Select(Math.Abs)] : [],
            Warnings = [.. warnings.Where(warning => warning.Holds).Select(warning => warning.Text)],
        };
    }

    private static int? Whole(string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole) ? whole : null;

    // Fortran writes a double's exponent with a D.
    private static double Number(string word) =>
        double.TryParse(
            word.Replace('D', 'E').Replace('d', 'E'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : double.NaN;
}
