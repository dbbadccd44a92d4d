using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

/// <summary>The stored files of <c>tests/formats</c>, and ways to repack and compare them.</summary>
internal static class Samples
{
    public static string Network => Text("network.v1.json");

    public static string Scenario => Text("scenario.v1.json");

    public static string Trace => Text("trace.k7");

    /// <summary>The stored network on one line.</summary>
    public static string NetworkLine => Json(JsonSerializer.Deserialize<JsonElement>(Network));

    public static string PathOf(string name) => Repository.PathOf($"tests/formats/{name}");

    /// <summary>A small input that was once read wrongly.</summary>
    public static string Fault(string name) => Repository.PathOf($"tests/faults/{name}");

    public static string Json(object value) => JsonSerializer.Serialize(value, JsonFile.Options);

    public static byte[] Encode(string text, Encoding encoding) => [.. encoding.Preamble, .. encoding.GetBytes(text)];

    public static byte[] Gzip(byte[] bytes, int repeats = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal)) gzip.Write(bytes);
        // Gzip files may be joined, which makes a large one cheaply.
        return [.. Enumerable.Repeat(packed.ToArray(), repeats).SelectMany(member => member)];
    }

    public static string Write(this TempFolder folder, string name, byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf(name), bytes);
        return folder.PathOf(name);
    }

    public static T Pick<T>(this SeededRandom random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Replaces text that must be there, so that a test cannot pass on an unchanged file.</summary>
    public static string With(this string text, string old, string replacement)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    private static string Text(string name) => File.ReadAllText(PathOf(name));
}
