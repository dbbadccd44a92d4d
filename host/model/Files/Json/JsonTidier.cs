using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Wpccn.Model;

/// <summary>Rewrites an object as people spell it into strict JSON of a given shape, or says what is wrong.</summary>
internal ref struct JsonTidier(JsonText text, Utf8JsonWriter output, string? soughtPath)
{
    private Utf8JsonReader _reader = new(text.Bytes.Span, JsonText.Syntax);
    private long _soughtOffset;

    public static ReadOnlySpan<byte> Tidy(JsonText text, JsonShape shape)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var output = new Utf8JsonWriter(buffer))
        {
            new JsonTidier(text, output, soughtPath: null).Walk(shape);
        }
        return buffer.WrittenSpan;
    }

    /// <summary>Where the value at a path starts, or its nearest parent if the text leaves it out.</summary>
    public static long Locate(JsonText text, JsonShape shape, string path)
    {
        using var output = new Utf8JsonWriter(Stream.Null);
        return new JsonTidier(text, output, path).Walk(shape);
    }

    private long Walk(JsonShape shape)
    {
        Read("");
        CopyObject(shape, "");
        return _soughtOffset;
    }

    /// <summary>Copies the value that the reader is on. With no shape, anything goes.</summary>
    private void CopyValue(JsonShape? shape, bool mayBeNull, string path, bool isGain = false)
    {
        if (soughtPath?.StartsWith(path, StringComparison.OrdinalIgnoreCase) == true
            && soughtPath.AsSpan(path.Length) is [] or ['.' or '[', ..])
        {
            _soughtOffset = _reader.TokenStartIndex;
        }
        if (shape is { Kind: JsonTypeInfoKind.None } && !JsonScalar.Knows(shape)) shape = null;
        switch (_reader.TokenType, shape?.Kind)
        {
            // MATLAB writes a list of one item without its brackets, and a lone NaN or -Inf as null.
            case (JsonTokenType.Null, JsonTypeInfoKind.Enumerable) when !mayBeNull && shape!.HoldsOptionalNumbers:
            case (not (JsonTokenType.Null or JsonTokenType.StartArray), JsonTypeInfoKind.Enumerable):
                output.WriteStartArray();
                CopyValue(shape!.Item, shape.ItemsMayBeNull, $"{path}[0]", isGain);
                output.WriteEndArray();
                break;

            // It also writes [] for a null that it has read, and for a field that only other items of a list have.
            case (JsonTokenType.StartArray, not (null or JsonTypeInfoKind.Enumerable))
                when mayBeNull && SkipEmptyList():
            case (JsonTokenType.Number or JsonTokenType.String, _) when isGain && MinusInfinity.Is(Token(path)):
            case (JsonTokenType.Null, _):
                if (!mayBeNull) throw Error(path, "cannot be null");
                output.WriteNullValue();
                break;
            case (JsonTokenType.StartObject, null or JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary):
                CopyObject(shape, path);
                break;
            case (JsonTokenType.StartArray, null or JsonTypeInfoKind.Enumerable):
                CopyList(shape, path, isGain);
                break;
            case (JsonTokenType.StartObject or JsonTokenType.StartArray, _):
            case (_, not (null or JsonTypeInfoKind.None)):
                throw Error(path, $"expected {JsonScalar.Wanted(shape!)}, not {JsonScalar.Found(_reader.TokenType)}");
            default:
                string? cause = JsonScalar.Copy(_reader.TokenType, Token(path), shape, output);
                if (cause is not null) throw Error(path, cause);
                break;
        }
    }

    private void CopyList(JsonShape? shape, string path, bool isGain)
    {
        output.WriteStartArray();
        for (int index = 0; Read(path) != JsonTokenType.EndArray; index++)
        {
            CopyValue(shape?.Item, shape?.ItemsMayBeNull ?? true, $"{path}[{index}]", isGain);
        }
        output.WriteEndArray();
    }

    private bool SkipEmptyList()
    {
        ReadOnlySpan<byte> rest = text.Bytes.Span[(int)_reader.BytesConsumed..].TrimStart(" \t\r\n"u8);
        return rest is [(byte)']', ..] && _reader.Read();
    }

    private void CopyObject(JsonShape? shape, string path)
    {
        long start = _reader.TokenStartIndex;
        bool isRecord = shape?.Kind == JsonTypeInfoKind.Object;
        var keys = new HashSet<string>(isRecord ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        output.WriteStartObject();
        while (Read(path) != JsonTokenType.EndObject)
        {
            string key = isRecord ? Token(path).Trim() : Token(path);
            string place = JsonText.Join(path, shape?.Find(key)?.Key ?? InputException.Excerpt(key));
            if (!keys.Add(key)) throw Error(place, "the key is repeated, so its value is ambiguous");
            if (isRecord)
            {
                CopyField(shape!, key, keys, place);
                continue;
            }
            output.WritePropertyName(key);
            Read(place);
            CopyValue(shape?.Item, shape?.ItemsMayBeNull ?? true, place);
        }
        if (isRecord && Array.Find(shape!.Fields, field => field.IsRequired && !keys.Contains(field.Key)) is { } absent)
        {
            throw text.Error(start, JsonText.Join(path, absent.Key), "is missing");
        }
        output.WriteEndObject();
    }

    private void CopyField(JsonShape owner, string key, HashSet<string> keysSoFar, string path)
    {
        JsonField? field = owner.Find(key);
        if (field is null && key == "$schema" && _reader.CurrentDepth == 1)
        {
            if (Read(path) != JsonTokenType.String) throw Error(path, "expected text");
            return;
        }
        if (field is null && !owner.IsOpen)
        {
            // A key that is already there is the less likely meaning.
            string[] known = [.. owner.Fields.Where(f => f.IsRead).Select(f => f.Key).OrderBy(keysSoFar.Contains)];
            throw Error(path, $"unknown key; {Spelling.Advise(key, known)}");
        }
        output.WritePropertyName(field?.Key ?? key);
        Read(path);
        bool isShaped = field is { IsRead: true, Property.CustomConverter: null };
        bool mayBeNull = !isShaped || field!.Property.IsSetNullable;
        CopyValue(isShaped ? field!.Shape : null, mayBeNull, path, field is { IsGain: true });
    }

    private JsonTokenType Read(string path)
    {
        (long end, JsonTokenType last) = (_reader.BytesConsumed, _reader.TokenType);
        try
        {
            _reader.Read();
        }
        catch (JsonException error)
        {
            throw JsonSyntaxError.Inside(text, error, path, (int)end, last);
        }
        return _reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray
            && _reader.CurrentDepth >= JsonText.MaxDepth
            ? throw Error("", $"is nested deeper than the limit of {JsonText.MaxDepth} levels")
            : _reader.TokenType;
    }

    private readonly string Token(string path)
    {
        try
        {
            return _reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName
                ? _reader.GetString()!
                : System.Text.Encoding.ASCII.GetString(_reader.ValueSpan);
        }
        catch (InvalidOperationException)
        {
            throw Error(path, "the text is not valid Unicode; save the file as UTF-8");
        }
    }

    private readonly InputException Error(string path, string cause) =>
        text.Error(_reader.TokenStartIndex, path, cause);
}
