using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GridOps.Telemetry;

/// <param name="Shown">The title of the chart or table that shows it, if there is one.</param>
internal sealed record Finding(string Text, string? Shown, bool IsTrouble = false);

/// <summary>One self-contained HTML file. All text goes through here, and is escaped.</summary>
internal sealed class Page(string title, string subtitle)
{
    // A value that is missing is the text NaN, where the script breaks the line.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private const string LibraryNotice =
        "/*! Apache ECharts, copyright The Apache Software Foundation, under the Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0 */\n";

    private readonly StringBuilder _body = new();
    private bool _hasCharts;

    /// <summary>The chart library, which the console serves too.</summary>
    public static string Library => LibraryNotice + Asset("echarts.js");

    /// <summary>Sentences, each with a link to what shows it.</summary>
    public Page Findings(IReadOnlyCollection<Finding> findings)
    {
        _body.Append("<section id=\"findings\"><h2>Findings</h2><ul>\n");
        foreach (var finding in findings)
        {
            var tone = finding.IsTrouble ? "trouble" : "";
            var link = finding.Shown is { } shown ? $" <a href=\"#{Chart.AnchorOf(shown)}\">{Text(shown)}</a>" : "";
            _body.Append($"<li class=\"{tone}\">{Text(finding.Text)}{link}</li>\n");
        }

        _body.Append("</ul></section>\n");
        return this;
    }

    /// <summary>A part that is printed from the top of a sheet.</summary>
    public Page NewSheet(string heading)
    {
        _body.Append($"<h1 class=\"sheet\">{Text(heading)}</h1>\n");
        return this;
    }

    public Page Alerts(IEnumerable<string> alerts)
    {
        foreach (var alert in alerts)
            _body.Append($"<p class=\"alert\">{Text(alert)}</p>\n");
        return this;
    }

    public Page Figures(string heading, IEnumerable<(string Label, string Value)> figures)
    {
        _body.Append($"<section><h2>{Text(heading)}</h2><dl>\n");
        foreach (var (label, value) in figures)
            _body.Append($"<div><dt>{Text(label)}</dt><dd>{Text(value)}</dd></div>\n");
        _body.Append("</dl></section>\n");
        return this;
    }

    /// <summary>A row of one cell is a subheading.</summary>
    public Page Table(string heading, IEnumerable<string> columns, IEnumerable<IReadOnlyList<string>> rows, string style = "")
    {
        _body.Append(
            $"<section id=\"{Chart.AnchorOf(heading)}\"><h2>{Text(heading)}</h2><div class=\"scroll\"><table class=\"{style}\"><tr>{string.Concat(columns.Select(column => $"<th>{Text(column)}</th>"))}</tr>\n"
        );
        foreach (var row in rows)
            _body.Append(
                $"<tr>{(row.Count == 1 ? $"<th colspan=\"99\" class=\"part\">{Text(row[0])}</th>" : string.Concat(row.Select(cell => $"<td>{Text(cell)}</td>")))}</tr>\n"
            );
        _body.Append("</table></div></section>\n");
        return this;
    }

    public Page List(string heading, IReadOnlyCollection<string> items, Func<string, string>? link = null)
    {
        string Item(string item) => link is null ? Text(item) : $"<a href=\"{Text(link(item))}\">{Text(item)}</a>";
        if (items.Count > 0)
            _body.Append(
                $"<section><h2>{Text(heading)}</h2><ul>{string.Concat(items.Select(item => $"<li>{Item(item)}</li>"))}</ul></section>\n"
            );
        return this;
    }

    /// <summary>Keeps room for the charts that name it as their place.</summary>
    public Page Place(string name)
    {
        _body.Append($"<div id=\"{Text(name)}\" class=\"abreast\"></div>\n");
        return this;
    }

    public Page Charts(ChartSet charts)
    {
        _hasCharts = true;

        // The serializer escapes angle brackets, so no name can close the script.
        var zoom = charts.Clock.Count > 0 ? " Drag across it to zoom, and double-click to zoom out." : "";
        _body.Append($"<p class=\"hint\">Point at a chart for its values.{zoom} Click a legend entry to hide it.</p>\n");
        _body.Append(
            $"<div id=\"charts\"></div>\n<script type=\"application/json\" id=\"data\">{JsonSerializer.Serialize(charts, Json)}</script>\n"
        );
        return this;
    }

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Text(title)} - GridOps</title>
            <style>
            {Asset("report.css")}</style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            <p class="subtitle">{Text(subtitle)}</p>
            {_body}{Scripts}</body>
            </html>

            """;

    private string Scripts =>
        _hasCharts
            ? string.Concat(ScriptNames.Select(Asset).Prepend(Library).Select(script => $"<script>\n{script}\n</script>\n"))
            : "";

    private static string[] ScriptNames => ["options.js", "network.js", "charts.js"];

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
