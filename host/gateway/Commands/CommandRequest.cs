using System.Text.Json;
using Wpccn.Firmware;

namespace Wpccn.Gateway;

/// <summary>A message on a <c>down</c> topic; with a fault, as much of it as could be read.</summary>
internal sealed record CommandRequest(JsonElement? Id, byte[] Payload, double LifeS = 60, string? Fault = null)
{
    private const int MaxPayloadBytes = AccessPoint.MaxCommandBytes;
    private const int MaxMessageBytes = 1_024;
    private const int LongestLifeS = 86_400;

    public static CommandRequest Parse(ReadOnlyMemory<byte> message)
    {
        var unread = new CommandRequest(null, [], Fault: """expected JSON such as {"id": "a1", "payload": "0F"}""");
        if (message.Length > MaxMessageBytes) return unread with { Fault = $"longer than {MaxMessageBytes} bytes" };
        try
        {
            JsonElement root = JsonElement.Parse(message.Span);
            return root.ValueKind == JsonValueKind.Object ? Read(root) : unread;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second is for text that is not Unicode.
            return unread;
        }
    }

    private static CommandRequest Read(JsonElement root)
    {
        if (!root.TryGetProperty("id", out JsonElement id)
            || id.ValueKind is not (JsonValueKind.Number or JsonValueKind.String) || id.ToString() == "")
        {
            return new CommandRequest(null, [], Fault: "id must be a text or a number");
        }
        var request = new CommandRequest(id, []);
        if (!root.TryGetProperty("payload", out JsonElement payload) || payload.ValueKind != JsonValueKind.String
            || payload.GetString() is not { Length: > 0 and <= 2 * MaxPayloadBytes } hex || hex.Length % 2 != 0
            || !hex.All(char.IsAsciiHexDigit))
        {
            return request with { Fault = $"payload must be 1 to {MaxPayloadBytes} bytes in hexadecimal" };
        }
        request = request with { Payload = Convert.FromHexString(hex) };
        if (!root.TryGetProperty("lifeS", out JsonElement life)) return request;
        return life.ValueKind == JsonValueKind.Number && life.GetDouble() is > 0 and <= LongestLifeS and var lifeS
            ? request with { LifeS = lifeS }
            : request with { Fault = $"lifeS must be above 0 and at most {LongestLifeS}" };
    }
}
