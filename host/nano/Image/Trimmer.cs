using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Wpccn.Nano;

/// <summary>Takes out of our assemblies what an application cannot use and a .pe file would keep.</summary>
/// <remarks>
/// Code that the entry point never leads to goes, as do attributes and the names of fields. That is safe because device
/// code uses no reflection. Types and methods keep their names, so a stack trace still reads.
/// A user's assemblies may use it, and stay whole.
/// </remarks>
internal static class Trimmer
{
    /// <summary>Writes trimmed copies of an application and of our libraries that it refers to.</summary>
    /// <param name="given">The application, after any libraries that are not in the device folder.</param>
    /// <param name="folder">Takes the copies.</param>
    /// <returns>What to convert, with the application last.</returns>
    public static string[] Trim(string[] given, ScratchFolder folder)
    {
        string[] paths = [.. DeviceProgram.Closure(given).Where(path => DeviceFolder.ShippedPe(path) is null)];
        ModuleDefinition[] modules = [.. paths.Select(DeviceFolder.Read)];
        ModuleDefinition[] users =
            [.. modules.Where((_, index) => Path.GetDirectoryName(paths[index]) != DeviceFolder.Root)];
        TypeDefinition[] TypesOf(IEnumerable<ModuleDefinition> some) =>
            [.. some.SelectMany(module => module.GetTypes()).Where(type => type.Name != "<Module>")];
        var live = new LiveCode(TypesOf(modules), modules[^1].EntryPoint, TypesOf(users));

        foreach (TypeDefinition type in TypesOf(modules.Except(users))) RemoveDeadCode(type, live);
        TypeDefinition[] kept = TypesOf(modules.Except(users));
        foreach (ICustomAttributeProvider holder in kept.SelectMany(AttributeHolders)) holder.CustomAttributes.Clear();
        NumberFields(TypesOf(modules), [.. kept], live);

        string[] copies = [.. paths.Select(path => folder.PathOf(Path.GetFileName(path)))];
        foreach ((ModuleDefinition module, string copy) in modules.Zip(copies)) module.Write(copy);
        return [.. given.Where(path => DeviceFolder.ShippedPe(path) is not null), .. copies];
    }

    private static void RemoveDeadCode(TypeDefinition type, LiveCode live)
    {
        if (!live.Holds(type))
        {
            (type.DeclaringType?.NestedTypes ?? type.Module?.Types)?.Remove(type);
            return;
        }
        foreach (MethodDefinition dead in type.Methods.Where(method => !live.Holds(method)).ToList())
        {
            type.Methods.Remove(dead);
        }
        // These would point at accessors that are gone, and a .pe file has only the accessors.
        type.Properties.Clear();
        type.Events.Clear();
    }

    private static IEnumerable<ICustomAttributeProvider> AttributeHolders(TypeDefinition type) =>
    [
        type.Module, type, .. type.Interfaces, .. type.Fields, .. type.Methods,
        .. type.Methods.SelectMany(method => method.Parameters),
        .. type.Methods.Select(method => method.MethodReturnType),
    ];

    // A .pe file stores each distinct name once, and a field's name need only be unique within its type.
    private static void NumberFields(TypeDefinition[] types, HashSet<TypeDefinition> ours, LiveCode live)
    {
        IEnumerable<Instruction> code = types.SelectMany(type => type.Methods).Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions);
        (FieldReference Field, int Number)[] numbered =
        [
            .. from field in code.Select(instruction => instruction.Operand).OfType<FieldReference>()
                   .Concat(types.SelectMany(type => type.Fields))
               let owner = live.Find(field.DeclaringType)
               where owner is { IsEnum: false } && ours.Contains(owner)
               select (field, owner.Fields.Select(each => each.Name).ToList().IndexOf(field.Name)),
        ];
        foreach ((FieldReference field, int number) in numbered) field.Name = $"{number}";
    }
}
