using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Wpccn.Model;

/// <summary>Accepts the spellings of a number, a truth value, a text or a choice that have only one meaning.</summary>
internal static class JsonScalar
{
    public static bool Knows(JsonShape shape) =>
        shape.Type.IsPrimitive || shape.Type.IsEnum || shape.Type == typeof(string);

    public static string Wanted(JsonShape shape) => shape.Kind switch
    {
        JsonTypeInfoKind.Enumerable => "a list, in [ ]",
        not JsonTypeInfoKind.None => "an object, in { }",
        _ when shape.Type.IsEnum => $"one of {string.Join(", ", shape.Words)}",
        _ => Type.GetTypeCode(shape.Type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.String or TypeCode.Char => "text",
            TypeCode.Double or TypeCode.Single => "a number",
            _ => "a whole number",
        },
    };

    public static string Found(JsonTokenType token) => token switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "a list",
        JsonTokenType.String => "text",
        JsonTokenType.Number => "a number",
        _ => "true or false",
    };

    /// <summary>Writes a token as the shape's type needs it, or as it is if there is no shape.</summary>
    /// <returns>Null, or why the token will not do.</returns>
    public static string? Copy(JsonTokenType token, string text, JsonShape? shape, Utf8JsonWriter output)
    {
        if (shape is null && token != JsonTokenType.String) output.WriteRawValue(text);
        else if (shape is null || shape.Type == typeof(string)) output.WriteStringValue(text);
        else if (shape.Type.IsEnum) return CopyChoice(text, shape, output);
        else if (shape.Type != typeof(bool)) return CopyNumber(text, shape.Type, output) ? null : Refusal(text, shape);
        else if (bool.TryParse(text, out bool truth)) output.WriteBooleanValue(truth);
        else return Refusal(text, shape);
        return null;
    }

    private static string? CopyChoice(string text, JsonShape shape, Utf8JsonWriter output)
    {
        string? word = Array.Find(shape.Words, word => Spelling.Fold(word) == Spelling.Fold(text));
        if (word is null) return $"unknown value {Shown(text)}; {Spelling.Advise(text, shape.Words)}";
        output.WriteStringValue(word);
        return null;
    }

    private static bool CopyNumber(string text, Type type, Utf8JsonWriter output)
    {
        text = text.Replace('−', '-');
        if (type == typeof(double) || type == typeof(float))
        {
            if (Real(text) is not { } real || !double.IsFinite(real)) return false;
            output.WriteNumberValue(real);
            return true;
        }
        // Unlike a double, this keeps all 64 bits of a seed. It takes 50.0 and 5e1, but not 50.5.
        if (!Int128.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out Int128 whole)) return false;
        if (whole < Bound(type, "MinValue") || whole > Bound(type, "MaxValue")) return false;
        output.WriteNumberValue((decimal)whole);
        return true;
    }

    private static Int128 Bound(Type integer, string name) =>
        (Int128)Convert.ToDecimal(integer.GetField(name)!.GetValue(null), CultureInfo.InvariantCulture);

    private static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static string Shown(string text) =>
        text == MinusInfinity.StandIn ? MinusInfinity.Word
        : Real(text) is null ? $"\"{InputException.Excerpt(text)}\""
        : InputException.Excerpt(text);

    private static string Refusal(string text, JsonShape shape)
    {
        string shown = Shown(text), expected = $"expected {Wanted(shape)}, not {shown}";
        return shape.Type == typeof(bool) ? expected : Real(text) switch
        {
            { } real when !double.IsFinite(real) => $"{shown} is not a finite number",
            { } real when double.IsInteger(real) && Math.Abs(real) > 1 => $"{shown} is out of range",
            null when Real(text.Replace(",", "")) is not null => $"{expected}; write decimals with a point, no commas",
            _ => expected,
        };
    }
}
