namespace Wpccn.Gateway;

/// <summary>A reading as users get it: a line of JSON, a row of the table, an MQTT message.</summary>
/// <param name="Time">When the gateway took it, as ISO 8601 in UTC.</param>
/// <param name="Source">The source's number, from 1.</param>
/// <param name="Name">The scenario's name for it, or else one such as S3.</param>
/// <param name="Stream">Drawn afresh each time the source starts.</param>
/// <param name="Sequence">Its 16-bit number within the stream.</param>
/// <param name="Bits">Its length.</param>
/// <param name="Payload">Its bytes in hexadecimal.</param>
internal sealed record Reading(
    string Time, int Source, string Name, int Stream, int Sequence, int Bits, string Payload)
{
    public static string Stamp(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", System.Globalization.CultureInfo.InvariantCulture);
}
