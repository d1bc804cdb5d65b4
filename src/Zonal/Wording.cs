using System.Globalization;

namespace Zonal;

/// <summary>Numbers and lists as they appear in messages, the same in every locale.</summary>
internal static class Wording
{
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Rounded(double value, int digits = 4) => Exact(Significant(value, digits));

    public static double Significant(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static string Grouped(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string noun) => $"{Grouped(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Users' text in a message: short, and with no control character that a terminal would act on.</summary>
    public static string Quoted(string text) => $"`{Printable(text.Length > 80 ? text[..77] + "..." : text)}`";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c));

    public static string Listed(IEnumerable<string> names, string last = "and", int most = 20) =>
        names.Select(Quoted).ToArray() switch
        {
            [] => "none",
            [var only] => only,
            var all when all.Length > most => $"{string.Join(", ", all[..most])} and {all.Length - most} more",
            var all => $"{string.Join(", ", all[..^1])} {last} {all[^1]}",
        };

    /// <summary>"did you mean `x`?" for a near miss, or else what there is.</summary>
    public static string Suggestion(string typed, IEnumerable<string> known, string plural) =>
        Nearest(typed, known) is { } nearest ? $"did you mean {Quoted(nearest)}?" : $"the {plural} are {Listed(known, most: 40)}";

    /// <summary>A known name that was mistyped or cut short, or that abbreviates what was typed.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        // An abbreviation is a likelier match than a name that is more edits away than this.
        const int AbbreviationDistance = 2;
        static bool Begins(string start, string whole) =>
            start.Length >= 3 && whole.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        return typed.Length > 200
            ? null
            : known
                .Where(name => name.Length <= 200)
                .Select(name => (Name: name, Distance: Distance(typed.ToUpperInvariant(), name.ToUpperInvariant())))
                .Where(near => near.Distance <= (typed.Length + 1) / 3 || Begins(typed, near.Name) || Begins(near.Name, typed))
                .OrderBy(near => Begins(near.Name, typed) ? Math.Min(near.Distance, AbbreviationDistance) : near.Distance)
                .ThenBy(near => near.Distance)
                .Select(near => near.Name)
                .FirstOrDefault();
    }

    // Edit distance in which swapping two neighbours counts as one edit.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }
        return edits[a.Length, b.Length];
    }
}
