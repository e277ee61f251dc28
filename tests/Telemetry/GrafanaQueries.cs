using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace GridOps.Tests;

/// <summary>Expands queries as Grafana's InfluxDB data source does, and returns those that find nothing in one of their columns.</summary>
internal sealed class GrafanaQueries(InfluxServer server, DateTimeOffset from, DateTimeOffset to)
{
    public const string NoAnnotation = "The annotation is never run.";

    private readonly Dictionary<string, string> _variables = [];

    public async Task<List<string>> EmptyInDashboard(string json)
    {
        var (board, queries) = (JsonElement.Parse(json), new List<string>());
        _variables.Clear();
        foreach (var variable in board.GetProperty("templating").GetProperty("list").EnumerateArray())
        {
            // InfluxDB 3 would list only the last day without a bound.
            Assert.Contains("WHERE time >", variable.GetProperty("query").GetString());

            // Grafana takes a variable's first value.
            var values = await server.QueryAsync(Expand(variable.GetProperty("query").GetString()));
            _variables[variable.GetProperty("name").GetString()] = values[0][1].GetString();
        }

        Assert.Contains("run", _variables.Keys);
        var annotation = Assert.Single(board.GetProperty("annotations").GetProperty("list").EnumerateArray());
        var unseen = board
            .GetProperty("links")
            .EnumerateArray()
            .Append(annotation)
            .Where(control => control.TryGetProperty("placement", out _));
        var faults = unseen.Select(_ => "A control is hidden in a menu.").ToList();
        if (AnnotationQuery(annotation) is { } events)
            queries.Add(events);
        else
            faults.Add(NoAnnotation);
        foreach (var panel in board.GetProperty("panels").EnumerateArray())
        {
            Assert.NotEmpty(panel.GetProperty("description").GetString());
            queries.AddRange(
                panel.GetProperty("targets").EnumerateArray().Select(target => target.GetProperty("query").GetString())
            );
        }

        return [.. faults, .. await Empty(queries)];
    }

    /// <summary>
    /// Grafana runs only an annotation's target. The data source moves the keys at the top into a target that has no query, but makes
    /// none where there is none; and it reads the answer as events only with fromAnnotations, from the text column.
    /// </summary>
    private static string AnnotationQuery(JsonElement annotation)
    {
        if (!annotation.TryGetProperty("target", out var target))
            return null;
        var isMoved = !target.TryGetProperty("query", out _);
        var source = isMoved ? annotation : target;
        var isOfEvents = isMoved || (target.TryGetProperty("fromAnnotations", out var flag) && flag.GetBoolean());
        var query = source.GetProperty("query").GetString();
        return isOfEvents && query.Contains($"SELECT \"{source.GetProperty("textColumn")}\"") ? query : null;
    }

    public Task<List<string>> EmptyInAlerts(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        var rules = (YamlSequenceNode)stream.Documents[0].RootNode["groups"][0]["rules"];
        Assert.Equal(3, rules.Children.Count);
        return Empty(rules.Select(rule => rule["data"][0]["model"]["query"].ToString()));
    }

    private async Task<List<string>> Empty(IEnumerable<string> queries)
    {
        var empty = new List<string>();
        foreach (var query in queries)
        {
            var rows = await server.QueryAsync(Expand(query));
            if (
                rows.Count == 0
                || Enumerable.Range(0, rows[0].Length).Any(column => rows.All(row => row[column].ValueKind == JsonValueKind.Null))
            )
                empty.Add(query);
        }

        return empty;
    }

    private string Expand(string query) =>
        Regex.Replace(
            query
                .Replace("$timeFilter", $"time >= {from.ToUnixTimeMilliseconds()}ms and time <= {to.ToUnixTimeMilliseconds()}ms")
                .Replace("$__interval", "1m"),
            @"\$\{(\w+):regex\}",
            variable => Regex.Replace(_variables[variable.Groups[1].Value], @"[\\^$*+?.()|[\]{}/]", @"\$0")
        );
}
