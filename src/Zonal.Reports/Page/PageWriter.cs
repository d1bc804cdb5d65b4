using System.Reflection;
using System.Text.Json.Nodes;
using static System.Net.WebUtility;

namespace Zonal.Reports;

/// <summary>A page as one HTML file. Every string from a result passes through HtmlEncode or the JSON writer, which escapes &lt;.</summary>
internal static class PageWriter
{
    private const int MostListed = 50;
    private const int MostAnswers = 12;

    // The policy forbids every request, so the page cannot load or send anything, whatever the data hold.
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:">
        <link rel="icon" href="data:,">

        """;

    public static RenderedPage Render(Page page)
    {
        Section[] sections = [.. page.Sections, .. ComparisonSection.Of(page.Sections)];
        var figures = sections.SelectMany(section => section.Figures).ToList();
        return new(
            page.Title,
            [.. page.Answers],
            Failures(sections) + string.Concat(sections.Select(section => Html(section, figures))),
            Json(figures).ToJsonString()
        );
    }

    public static void Write(TextWriter html, RenderedPage page, Provenance provenance)
    {
        html.Write(
            $"{Head}<title>{HtmlEncode(page.Title)}</title>\n<style>\n{Asset("report.css")}</style>\n</head>\n<body>\n<header>\n<h1>{HtmlEncode(page.Title)}</h1>\n"
        );
        html.Write(
            string.Concat(page.Answers.Take(MostAnswers).Select(answer => $"<p class=\"answer\">{HtmlEncode(answer)}</p>\n"))
        );
        html.Write(
            page.Answers.Length > MostAnswers
                ? $"<p>These are the first {MostAnswers} of {Wording.Grouped(page.Answers.Length)} answers; manifest.json lists all.</p>\n"
                : ""
        );
        html.Write(
            provenance.Unfinished is { } unfinished
                ? $"<p class=\"notice\">The run set aside {HtmlEncode(unfinished)}, and finished the rest. The warnings say why.</p>\n"
                : ""
        );
        html.Write(
            provenance.Warnings.IsEmpty
                ? ""
                : $"<p class=\"notice\">The run gave <a href=\"#warnings\">{Wording.Counted(provenance.Warnings.Length, "warning")}</a>.</p>\n"
        );
        html.Write("<noscript><p class=\"notice\">The figures need JavaScript.</p></noscript>\n</header>\n<main>\n");
        html.Write(page.Sections);
        html.Write($"{Html(provenance)}</main>\n<script type=\"application/json\" id=\"figures\">{page.Figures}</script>\n");
        if (page.Sections.Contains("<figure>", StringComparison.Ordinal))
        {
            html.Write($"<script>\n{Plotly()}\n</script>\n");
        }
        html.Write($"<script>\n{string.Concat(Scripts().Select(Asset))}</script>\n</body>\n</html>\n");
    }

    // Each script adds its drawing functions to the table that the first defines; the last draws.
    private static IEnumerable<string> Scripts() =>
        typeof(PageWriter)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".js", StringComparison.Ordinal))
            .OrderBy(name =>
                name switch
                {
                    "common.js" => 0,
                    "draw.js" => 2,
                    _ => 1,
                }
            )
            .ThenBy(name => name, StringComparer.Ordinal);

    private static JsonObject Json(List<Figure> figures)
    {
        // By identity, as censuses of the same size are equal whatever their points.
        var fields = figures
            .Select(figure => figure.Field)
            .OfType<SphereField>()
            .Distinct<SphereField>(ReferenceEqualityComparer.Instance)
            .ToList();
        return new()
        {
            ["fields"] = new JsonArray([.. fields.Select(field => field.Json())]),
            ["figures"] = new JsonArray([
                .. figures.Select(figure => new JsonObject
                {
                    ["kind"] = figure.Kind,
                    ["field"] = figure.Field is null ? null : fields.FindIndex(field => ReferenceEquals(field, figure.Field)),
                    ["data"] = figure.Data.DeepClone(),
                }),
            ]),
        };
    }

    private static string Failures(Section[] sections) =>
        string.Concat(
            sections
                .Where(section => section.Failure is not null)
                .Take(MostAnswers)
                .Select(section =>
                    $"<p class=\"notice\"><strong>{HtmlEncode(section.Title)}: the model fails its check.</strong> {Prose(section.Failure!)}</p>\n"
                )
        );

    private static string Html(Section section, List<Figure> figures) =>
        $"<section>\n<h2>{HtmlEncode(section.Title)}</h2>\n<p>{HtmlEncode(section.Introduction)}</p>\n<div class=\"figures\">\n"
        + string.Concat(
            section.Figures.Select(figure =>
                $"<figure><h3>{HtmlEncode(figure.Title)}</h3><div class=\"plot\" id=\"figure-{figures.IndexOf(figure)}\"></div><figcaption>{Prose(figure.Caption)}</figcaption></figure>\n"
            )
        )
        + $"</div>\n{string.Concat(section.Listings.Select(Html))}</section>\n";

    // Names in backticks are set as code, after encoding.
    private static string Prose(string text) =>
        HtmlEncode(text).Split('`') is var parts && parts.Length % 2 == 1 && !text.Contains("``", StringComparison.Ordinal)
            ? string.Concat(parts.Select((part, i) => i % 2 == 0 ? part : $"<code>{part}</code>"))
            : HtmlEncode(text);

    private static string Html(Listing listing) => listing.IsRecord ? NamedValues(listing) : Grid(listing);

    private static string NamedValues(Listing listing) =>
        $"<div class=\"listing\"><p class=\"caption\">{HtmlEncode(listing.Caption)}</p>\n<dl>\n"
        + string.Concat(
            listing.Columns.Zip(
                listing.Rows[0],
                (column, cell) => $"<div><dt>{HtmlEncode(column.Name)}</dt><dd>{HtmlEncode(cell)}</dd></div>\n"
            )
        )
        + "</dl></div>\n";

    private static string Grid(Listing listing)
    {
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(listing.Columns[i].IsNumber ? " class=\"number\"" : "")}>{HtmlEncode(cell)}</{tag}>"))}</tr>\n";
        return $"<div class=\"listing\"><table>\n<caption>{Prose(listing.Caption)}</caption>\n"
            + $"{Row("th", listing.Columns.Select(column => column.Name))}{string.Concat(listing.Rows.Select(row => Row("td", row)))}</table></div>\n";
    }

    private static string Html(Provenance provenance)
    {
        static string Rows(long? rows) => rows is { } count ? Wording.Grouped(count) : "";
        static string Rest(int count) =>
            count > MostListed ? $" The first {MostListed} of {Wording.Grouped(count)}; manifest.json lists all." : "";
        return "<section id=\"warnings\">\n<h2>Warnings</h2>\n"
            + (
                provenance.Warnings.IsEmpty
                    ? "<p>None.</p>\n"
                    : $"<ul class=\"warnings\">\n{string.Concat(provenance.Warnings.Take(MostListed).Select(warning => $"<li>{Prose(warning)}</li>\n"))}</ul>\n<p>{Rest(provenance.Warnings.Length)}</p>\n"
            )
            + "</section>\n<section>\n<h2>Pipeline and provenance</h2>\n"
            + (provenance.Source is null ? "" : $"<pre>{HtmlEncode(provenance.Source.Trim())}</pre>\n")
            + $"<details{(provenance.Source is null ? " open" : "")}><summary>The plan as it ran, with every default</summary><pre>{HtmlEncode(provenance.Plan.Trim())}</pre></details>\n"
            + Html(
                new Listing(
                    "Stages.",
                    [("Stage", false), ("Rows in", true), ("Rows out", true)],
                    [.. provenance.Steps.Select(step => new[] { step.Text, Rows(step.RowsIn), Rows(step.RowsOut) })]
                )
            )
            + Html(
                new Listing(
                    "Files." + Rest(provenance.Files.Length),
                    [("", false), ("File", false), ("Bytes", true), ("SHA-256", false)],
                    [
                        .. provenance
                            .Files.Take(MostListed)
                            .Select(file =>
                                new[] { file.IsInput ? "read" : "written", file.Path, Wording.Grouped(file.Bytes), file.Sha256 }
                            ),
                    ]
                )
            )
            + Html(
                new Listing(
                    "Parameters and versions.",
                    [("Name", false), ("Value", false)],
                    [.. provenance.Facts.Select(fact => new[] { fact.Key, fact.Value })]
                )
            )
            + "</section>\n";
    }

    private static string Asset(string name) => Resource(typeof(PageWriter).Assembly, name);

    // Plotly.NET is used for this one resource, and is loaded by name so that no other run pays for it.
    private static string Plotly()
    {
        var package = Assembly.Load("Plotly.NET");
        var script = package.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        return $"{Resource(package, script + ".LICENSE.txt")}\n{Resource(package, script)}".Replace(
            "</script",
            "<\\/script",
            StringComparison.OrdinalIgnoreCase
        );
    }

    private static string Resource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
