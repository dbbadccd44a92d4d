using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Wpccn.Model;

/// <summary>What a type looks like in JSON, from the serializer's metadata and the type's attributes.</summary>
internal sealed class JsonShape
{
    private static readonly ConcurrentDictionary<Type, JsonShape> Known = new();

    private readonly JsonTypeInfo _info;

    private JsonShape(Type type) => _info = JsonFile.Options.GetTypeInfo(type);

    /// <summary>The type, without its nullability.</summary>
    public Type Type => _info.Type;

    public JsonTypeInfoKind Kind => _info.Kind;

    /// <summary>Whether keys that the type does not know are let through.</summary>
    public bool IsOpen => _info.UnmappedMemberHandling == JsonUnmappedMemberHandling.Skip
        || _info.Properties.Any(property => property.IsExtensionData);

    /// <summary>False for items that cannot hold null at all. The validator judges references.</summary>
    public bool ItemsMayBeNull => !_info.ElementType!.IsValueType || _info.ElementType != Item.Type;

    /// <summary>Whether the items are numbers that may be null.</summary>
    public bool HoldsOptionalNumbers =>
        Kind == JsonTypeInfoKind.Enumerable && Nullable.GetUnderlyingType(_info.ElementType!) is not null;

    // These are made on first use, since a type may contain itself.

    /// <summary>The shape of a list's items or a dictionary's values.</summary>
    public JsonShape Item => field ??= Of(_info.ElementType!);

    /// <summary>An object's fields.</summary>
    public JsonField[] Fields => field ??=
        [.. _info.Properties.Where(member => !member.IsExtensionData).Select(member => new JsonField(member))];

    /// <summary>How an enum's values are spelt.</summary>
    public string[] Words => field ??=
    [
        .. Enum.GetValues(Type).Cast<object>()
            .Select(value => JsonSerializer.SerializeToElement(value, _info).ToString()),
    ];

    public static JsonShape Of(Type type) =>
        Known.GetOrAdd(Nullable.GetUnderlyingType(type) ?? type, key => new JsonShape(key));

    public JsonField? Find(string key) =>
        Array.Find(Fields, member => member.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
}

/// <summary>One key of a JSON object, and the rules for its value.</summary>
internal sealed class JsonField
{
    public JsonField(JsonPropertyInfo property)
    {
        Property = property;
        ValidationAttribute[] rules =
            [.. property.AttributeProvider?.GetCustomAttributes(inherit: true).OfType<ValidationAttribute>() ?? []];
        Range = rules.OfType<RangeAttribute>().Select(range => new NumberRange(range)).FirstOrDefault();
        IsGain = rules.Any(rule => rule is GainAttribute);
        OtherRules = [.. rules.Where(rule => rule is not RangeAttribute)];
        Nullability = property.AttributeProvider switch
        {
            PropertyInfo member => new NullabilityInfoContext().Create(member),
            FieldInfo member => new NullabilityInfoContext().Create(member),
            _ => null,
        };
    }

    public JsonPropertyInfo Property { get; }

    public string Key => Property.Name;

    public JsonShape Shape => field ??= JsonShape.Of(Property.PropertyType);

    /// <summary>False for a value that is only computed and written.</summary>
    public bool IsRead => Property.Set is not null || Property.AssociatedParameter is not null;

    public bool IsRequired =>
        Property.IsRequired || Property.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false };

    /// <summary>The bounds of the value, or of a list's items.</summary>
    public NumberRange? Range { get; }

    /// <summary>Whether it holds gains in dB, where null stands for minus infinity.</summary>
    public bool IsGain { get; }

    public ValidationAttribute[] OtherRules { get; }

    public NullabilityInfo? Nullability { get; }

    /// <summary>The nullability of the items of a list, or the values of a dictionary, whose own is given.</summary>
    public static NullabilityInfo? OfItems(NullabilityInfo? collection) =>
        collection?.ElementType ?? (collection?.GenericTypeArguments is [.., var last] ? last : null);
}
