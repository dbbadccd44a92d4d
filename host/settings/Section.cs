using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Settings;

/// <summary>An object of the file, with a key for each setting that <typeparamref name="T"/> declares.</summary>
/// <remarks>
/// A subclass has a property only for what a file spells in a way of its own. If the property has a declared setting's
/// key, it takes that setting's range, and copies the value itself.
/// </remarks>
/// <param name="prefix">How the names of this section's fields start, if the class has other sections.</param>
internal abstract class Section<T>(string prefix = "") : IHasMoreKeys where T : class, new()
{
    private static readonly T Defaults = new();
    private static readonly IReadOnlyList<DeclaredSetting> Declared = DeclaredSetting.Of(typeof(T));

    private readonly Dictionary<DeclaredSetting, object?> _values = [];

    // A setting that starts with a property's name belongs to that inner section.
    private IEnumerable<DeclaredSetting> Settings => Declared.Where(setting => setting.StartsWith(prefix)
        && !GetType().GetProperties().Any(inner => IsSection(inner) && setting.StartsWith(prefix + inner.Name)));

    internal virtual void CopyFrom(T source)
    {
        foreach (DeclaredSetting setting in Settings) _values[setting] = setting.Get(source);
    }

    internal virtual void CopyTo(T target)
    {
        foreach ((DeclaredSetting setting, object? value) in _values) setting.Set(target, value);
    }

    void IHasMoreKeys.AddKeys(JsonTypeInfo type)
    {
        int place = 0;
        foreach (DeclaredSetting setting in Settings)
        {
            JsonPropertyInfo? key = type.Properties.FirstOrDefault(own => own.Name == setting.Key(prefix));
            if (key is null) type.Properties.Insert(place++, key = NewKey(type, setting));
            if (setting.Range is null && key.AttributeProvider is not null) continue;
            key.AttributeProvider = new KeyRules(key.AttributeProvider as MemberInfo ?? setting.Field, setting.Range);
        }
    }

    private static bool IsSection(PropertyInfo inner) => inner.PropertyType.Assembly == typeof(Section<>).Assembly;

    private JsonPropertyInfo NewKey(JsonTypeInfo type, DeclaredSetting setting)
    {
        object? byDefault = setting.Get(Defaults);
        JsonPropertyInfo key = type.CreateJsonPropertyInfo(setting.JsonType, setting.Key(prefix));
        key.Get = section => ((Section<T>)section)._values.GetValueOrDefault(setting, byDefault);
        key.Set = (section, value) => ((Section<T>)section)._values[setting] = value;
        // Settings that use nothing new make a file that every wpccn reads.
        if (setting.Tag != SettingsWalk.Untagged) key.ShouldSerialize = (_, value) => !Equals(value, byDefault);
        return key;
    }
}
