using System.Text;
using System.Text.RegularExpressions;

namespace Wpccn.Model;

/// <summary>The dB of a zero gain, which Python and MATLAB write as a bare word that JSON does not have.</summary>
internal static partial class MinusInfinity
{
    public const string Word = "-Infinity";

    /// <summary>A valid number that overflows to the same value. It is as long, so no offset moves.</summary>
    public const string StandIn = "-1e999999";

    /// <summary>Whether a token is the stand-in, or the word as writers that keep to JSON put it in quotes.</summary>
    public static bool Is(string token) => token is StandIn or Word or "-Inf" or "-inf" or "-_Inf_";

    /// <summary>Whether the word may be cut by the end of the text.</summary>
    public static bool MayGoOn(ReadOnlySpan<byte> json) =>
        json.LastIndexOf((byte)'-') is >= 0 and var last && "-Infinit"u8.StartsWith(json[last..]);

    /// <summary>Puts the stand-in for each word outside texts and comments, and tells whether there was one.</summary>
    public static bool Replace(Span<byte> json)
    {
        bool found = false;
        foreach (ValueMatch match in WordOrText().EnumerateMatches(Encoding.Latin1.GetString(json)))
        {
            if (json[match.Index] != '-') continue;
            Encoding.ASCII.GetBytes(StandIn, json[match.Index..]);
            found = true;
        }
        return found;
    }

    [GeneratedRegex(
        """-Infinity|"(?>[^"\\]+|\\.)*"?|//[^\r\n]*|/\*.*?(?:\*/|\z)""", RegexOptions.Singleline)]
    private static partial Regex WordOrText();
}
