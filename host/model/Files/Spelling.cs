using Fastenshtein;

namespace Wpccn.Model;

/// <summary>Helps with a word that is not one of those allowed.</summary>
public static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>A word's letters and digits in lower case, so that "mean_rssi" and "Mean RSSI" are equal.</summary>
    internal static string Fold(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Names the nearest choice, the earlier of two as near, or all of them if none is near.</summary>
    public static string Advise(string word, IReadOnlyList<string> choices)
    {
        string typed = Fold(word[..Math.Min(word.Length, LongestCompared)]);
        string? nearest = choices.Where(choice => IsNear(typed, Fold(choice)))
            .MinBy(choice => (Levenshtein.Distance(typed, Fold(choice)), !HasSameLetters(typed, Fold(choice))));
        return nearest is null ? $"expected one of {string.Join(", ", choices)}" : $"did you mean \"{nearest}\"?";
    }

    // Two swapped letters count as two edits, and are one slip.
    private static bool HasSameLetters(string typed, string choice) => typed.Order().SequenceEqual(choice.Order());

    // A key without its unit, such as "noise", is many edits from the right one but starts it.
    private static bool IsNear(string typed, string choice) =>
        Levenshtein.Distance(typed, choice) <= Math.Max(typed.Length, choice.Length) / 2
        || (typed.Length > 2 && choice.StartsWith(typed, StringComparison.Ordinal));
}
