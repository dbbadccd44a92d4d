using Mono.Cecil;

namespace Wpccn.Tests.Promises;

/// <summary>Spells out what a program can depend on in a folder of our libraries, as "type member" lines.</summary>
/// <remarks>A type may move to another assembly, and a member up to a base class, without changing a line.</remarks>
internal static class ApiListing
{
    /// <summary>Ends a line that binds whoever derives from, implements or constructs the type.</summary>
    public const string Duty = " (must be supplied)";

    private static readonly string[] Generated =
        ["Equals", "GetHashCode", "PrintMembers", "op_Equality", "op_Inequality", "get_EqualityContract", "ToString"];

    public static SortedSet<string> Of(string folder)
    {
        Dictionary<string, TypeDefinition> types = Directory.GetFiles(folder, "Wpccn.*.dll")
            .Where(path => !path.EndsWith("Tests.dll", StringComparison.Ordinal))
            .SelectMany(path => ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(path))).GetTypes())
            .Where(IsVisible).DistinctBy(type => type.FullName).ToDictionary(type => type.FullName);
        return new(
            types.Values.SelectMany(type => Facts(type, types).Select(fact => $"{type.FullName} {Short(fact)}")),
            StringComparer.Ordinal);
    }

    private static bool IsVisible(TypeDefinition type) =>
        type.IsPublic || (type.IsNestedPublic && IsVisible(type.DeclaringType));

    private static IEnumerable<string> Facts(TypeDefinition type, Dictionary<string, TypeDefinition> types)
    {
        yield return type.IsInterface ? "is an interface" : type.IsValueType ? "is a value" : "is a class";
        if (!type.IsSealed && !type.IsInterface) yield return "is not sealed";
        for (TypeDefinition? part = type; part is not null; part = types.GetValueOrDefault($"{part.BaseType}"))
        {
            if (part != type) yield return $": {part}";
            foreach (InterfaceImplementation face in part.Interfaces)
            {
                yield return $": {face.InterfaceType}{(type.IsInterface ? Duty : "")}";
            }
            foreach (string member in Members(part, isInherited: part != type)) yield return member;
        }
    }

    private static IEnumerable<string> Members(TypeDefinition type, bool isInherited)
    {
        foreach (FieldDefinition field in type.Fields.Where(field => field.IsPublic && !field.IsSpecialName))
        {
            yield return type.IsEnum ? $"{field.Name} = {field.Constant}"
                : $"{(field.IsStatic ? "static " : "")}{field.FieldType} {field.Name}";
            if (!field.IsInitOnly && !field.IsLiteral) yield return $"{field.Name} can be set";
        }
        foreach (PropertyDefinition property in type.Properties.Where(IsRequired)) yield return property.Name + Duty;
        foreach (MethodDefinition method in type.Methods.Where(method => method.IsPublic || method.IsFamily))
        {
            if (Generated.Contains(method.Name)) continue;
            if (isInherited && (method.IsConstructor || method.IsAbstract)) continue;
            string parameters = string.Join(", ", method.Parameters.Select(one => $"{one.ParameterType} {one.Name}"));
            string line = $"{(method.IsStatic ? "static " : "")}{method.ReturnType} {method.Name}({parameters})";
            yield return line + (method.IsAbstract ? Duty : "");
            foreach (ParameterDefinition optional in method.Parameters.Where(each => each.IsOptional))
            {
                yield return $"{method.Name} may omit {optional.Name}";
            }
        }
    }

    private static bool IsRequired(PropertyDefinition property) =>
        property.CustomAttributes.Any(mark => mark.AttributeType.Name == "RequiredMemberAttribute");

    // An init accessor may become a setter.
    private static string Short(string fact) => fact
        .Replace(" modreq(System.Runtime.CompilerServices.IsExternalInit)", "")
        .Replace("System.Collections.Generic.", "").Replace("System.", "").Replace("Wpccn.", "");
}
