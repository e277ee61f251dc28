using System.Text.Json;
using GridOps.Grid;
using GridOps.Operations;
using Microsoft.AspNetCore.Http;

namespace GridOps.Web;

/// <summary>The body of a request: one command, or for a what-if a list of them.</summary>
/// <param name="Asks">Whether an order that splits the grid or drops load is to be answered with a question.</param>
internal sealed record OrderRequest(IReadOnlyList<ConsoleCommand> Commands, bool Asks)
{
    private const int MostCommands = 20;
    private const int MostDepth = 3;

    /// <exception cref="InputException">There are several.</exception>
    public ConsoleCommand Command =>
        Commands is [var only] ? only : throw new InputException("Give one action at a time. Only a what-if takes several.");

    /// <exception cref="JsonException">It is malformed.</exception>
    public static async Task<OrderRequest> ReadAsync(HttpContext context, Role role)
    {
        var options = new JsonDocumentOptions { MaxDepth = MostDepth };
        using var body = await JsonDocument.ParseAsync(context.Request.Body, options, context.RequestAborted);
        var root = body.RootElement;
        if (!root.TryGetProperty("actions", out var list))
            return new OrderRequest([CommandIn(root, role)], root.TryGetProperty("ask", out var ask) && ask.GetBoolean());
        if (root.GetPropertyCount() > 1)
            throw new JsonException("A list of actions stands alone.");
        if (list.GetArrayLength() is 0 or > MostCommands)
            throw new InputException($"Give from 1 to {MostCommands} actions.");
        return new OrderRequest([.. list.EnumerateArray().Select(item => CommandIn(item, role))], false);
    }

    private static ConsoleCommand CommandIn(JsonElement item, Role role)
    {
        var fields = item.EnumerateObject().ToLookup(field => field.Name, field => field.Value.ToString().Trim());
        if (
            fields.FirstOrDefault(field => field.Key is not ("action" or "target" or "amount" or "at" or "for" or "ask")) is
            { } unknown
        )
            throw new JsonException($"'{unknown.Key}' is not a field.");
        string? Text(string name) => fields[name].FirstOrDefault(text => text != "");
        return new ConsoleCommand(Text("action") ?? "", Text("target") ?? "")
        {
            Amount = Text("amount"),
            At = Text("at"),
            For = Text("for"),
            Role = role,
        };
    }
}
