using System.Text.Json;
using System.Text.Json.Serialization;

namespace Wpccn.Model;

/// <summary>Turns one object's text into a valid record.</summary>
internal static class JsonBinder
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        Converters = { new OneChoiceConverter() },
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        MaxDepth = JsonText.MaxDepth,
        ReadCommentHandling = JsonCommentHandling.Skip,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = JsonFile.Options.TypeInfoResolver,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    /// <summary>Most text goes straight through the serializer. What that refuses is tidied, or explained.</summary>
    public static T Bind<T>(JsonText text) where T : class
    {
        JsonShape shape = JsonShape.Of(typeof(T));
        T? value = Deserialize<T>(text.Bytes.Span, out _);
        if (value is not null && JsonValidator.Check(value) is null) return value;
        RefuseNewerVersion(text, shape);
        value = Deserialize<T>(JsonTidier.Tidy(text, shape), out JsonFault? fault);
        fault ??= JsonValidator.Check(value!);
        if (fault is null) return value!;
        throw text.Error(JsonTidier.Locate(text, shape, fault.Path), fault.Path, fault.Cause);
    }

    private static T? Deserialize<T>(ReadOnlySpan<byte> json, out JsonFault? fault) where T : class
    {
        fault = null;
        try
        {
            return JsonSerializer.Deserialize<T>(json, Strict);
        }
        catch (JsonException error)
        {
            // In tidy text, only a type with a converter of its own can still fail.
            string cause = error.Message.Contains(" Path: ", StringComparison.Ordinal) ? "is not valid" : error.Message;
            fault = new JsonFault((error.Path ?? "").TrimStart('$', '.'), cause);
            return null;
        }
    }

    // Whatever else is wrong with a file of a later version, this is the cause.
    private static void RefuseNewerVersion(JsonText text, JsonShape shape)
    {
        if (shape.Find("version")?.Range?.Max is not { } newest) return;
        var reader = new Utf8JsonReader(text.Bytes.Span, JsonText.Syntax);
        try
        {
            for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
            {
                if (!System.Text.Ascii.EqualsIgnoreCase(reader.ValueSpan, "version"u8)) continue;
                reader.Read();
                if (!double.TryParse(reader.ValueSpan, out double version) || !(version > newest)) return;
                throw text.Error(reader.TokenStartIndex, "version",
                    $"the file is of version {version}, and this wpccn reads up to {newest}; it needs a newer wpccn");
            }
        }
        catch (JsonException)
        {
            // The tidier reports it.
        }
    }
}
