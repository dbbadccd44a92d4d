using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Wpccn.Model;

/// <summary>A JSON object with keys that are declared elsewhere than in its properties.</summary>
internal interface IHasMoreKeys
{
    /// <summary>Adds them to the type's metadata, each with its <see cref="KeyRules"/>.</summary>
    void AddKeys(JsonTypeInfo type);

    static void Apply(JsonTypeInfo type)
    {
        if (!type.Type.IsAssignableTo(typeof(IHasMoreKeys))) return;
        ((IHasMoreKeys)Activator.CreateInstance(type.Type)!).AddKeys(type);
    }
}

/// <summary>The attributes of the member that documents a key, and a range that is declared elsewhere.</summary>
internal sealed record KeyRules(MemberInfo Member, RangeAttribute? Range) : ICustomAttributeProvider
{
    public object[] GetCustomAttributes(bool inherit) =>
        Range is null ? Member.GetCustomAttributes(inherit) : [.. Member.GetCustomAttributes(inherit), Range];

    public object[] GetCustomAttributes(Type attributeType, bool inherit) =>
        [.. GetCustomAttributes(inherit).Where(attributeType.IsInstanceOfType)];

    public bool IsDefined(Type attributeType, bool inherit) => GetCustomAttributes(attributeType, inherit).Length > 0;
}
