using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.Emulator;

/// <summary>
/// An image has its own copy of the firmware's types. This copies an object of those into the types that the host
/// knows, so that the log reads an emulated board's AP as it reads any other. The copy is for reading only: it shares
/// arrays of numbers with the original, and lacks whatever is reached through an interface.
/// </summary>
internal sealed class Mirror
{
    private const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Known =
        [typeof(AccessPoint).Assembly, typeof(Network).Assembly, typeof(RadioFrame).Assembly];

    private static readonly ConcurrentDictionary<Type, (Type Twin, (FieldInfo From, FieldInfo To)[] Fields)> Twins = [];

    private readonly Dictionary<object, object> _copies = new(ReferenceEqualityComparer.Instance);

    public static T Of<T>(object original) => (T)new Mirror().Copy(original)!;

    private static Type TwinOf(Type type) => type.IsArray
        ? TwinOf(type.GetElementType()!).MakeArrayType()
        : Known.Select(assembly => assembly.GetType(type.FullName!)).FirstOrDefault(twin => twin is not null) ?? type;

    private static IEnumerable<(FieldInfo, FieldInfo)> Pairs(Type? type) => type is null || TwinOf(type) == type
        ? []
        : type.GetFields(Own).Where(field => !field.FieldType.IsInterface)
            .Select(field => (field, TwinOf(type).GetField(field.Name, Own)!)).Concat(Pairs(type.BaseType));

    private object? Copy(object? original)
    {
        if (original is null) return null;
        var (twin, fields) = Twins.GetOrAdd(original.GetType(), type => (TwinOf(type), [.. Pairs(type)]));
        if (twin == original.GetType()) return original;
        if (twin.IsEnum) return Enum.ToObject(twin, original);
        if (_copies.TryGetValue(original, out object? copy)) return copy;
        if (original is Array items)
        {
            Array copies = Array.CreateInstanceFromArrayType(twin, items.Length);
            for (int i = 0; i < items.Length; i++) copies.SetValue(Copy(items.GetValue(i)), i);
            return _copies[original] = copies;
        }
        _copies[original] = copy = RuntimeHelpers.GetUninitializedObject(twin);
        foreach (var (from, to) in fields) to.SetValue(copy, Copy(from.GetValue(original)));
        return copy;
    }
}
