using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using Wpccn.Firmware;

namespace Wpccn.Settings;

/// <summary>A setting as its class declares it, and how a file spells its value.</summary>
internal sealed record DeclaredSetting(int Tag, FieldInfo Field, double? Min, double? Max, bool IsOptional)
{
    // Files give decibels, and boards keep hundredths of them.
    private const string Centi = "Centi";

    public Type JsonType => IsOptional ? typeof(int?) : IsCenti ? typeof(double) : Field.FieldType;

    public RangeAttribute? Range =>
        (Min, Max) is ({ } min, { } max) ? IsCenti ? new(min / 100, max / 100) : new(min, max) : null;

    private bool IsCenti => Field.Name.Contains(Centi + "Db", StringComparison.Ordinal);

    /// <summary>Those of a settings class that are one number, truth value or choice.</summary>
    public static IReadOnlyList<DeclaredSetting> Of(Type owner)
    {
        var walk = new Listing(owner);
        owner.GetMethod(nameof(AirSettings.Declare), BindingFlags.Instance | BindingFlags.NonPublic)!
            .Invoke(Activator.CreateInstance(owner), [walk]);
        return walk.Settings;
    }

    /// <summary>Its key, in the section whose fields start with <paramref name="prefix"/>.</summary>
    public string Key(string prefix) =>
        JsonNamingPolicy.CamelCase.ConvertName(Field.Name[prefix.Length..].Replace(Centi + "Db", "Db"));

    public bool StartsWith(string prefix) => Field.Name.StartsWith(prefix, StringComparison.Ordinal)
        && Field.Name.AsSpan(prefix.Length) is [>= 'A' and <= 'Z', ..];

    /// <summary>Its value in <paramref name="owner"/>, as a file gives it.</summary>
    public object? Get(object owner) => Field.GetValue(owner) switch
    {
        SettingsWalk.None when IsOptional => null,
        int centiDb when IsCenti => centiDb / 100.0,
        var value => value,
    };

    public void Set(object owner, object? value) => Field.SetValue(owner, value switch
    {
        null => SettingsWalk.None,
        double db when IsCenti => (int)Math.Round(db * 100),
        _ => value,
    });

    private sealed class Listing(Type owner) : SettingsWalk
    {
        public List<DeclaredSetting> Settings { get; } = [];

        public override int Whole(int tag, string name, int value, int min, int max) => Add(tag, name, value, min, max);

        public override double Real(int tag, string name, double value, double min, double max) =>
            Add(tag, name, value, min, max);

        public override int Optional(int tag, string name, int value, int max) => Add(tag, name, value, 0, max, true);

        public override bool Flag(int tag, string name, bool value) => Add(tag, name, value, null, null);

        public override int Choice(int tag, string name, int value, int last) => Add(tag, name, value, null, null);

        private T Add<T>(int tag, string name, T value, double? min, double? max, bool isOptional = false)
        {
            Settings.Add(new(tag, owner.GetField(name)!, min, max, isOptional));
            return value;
        }
    }
}
