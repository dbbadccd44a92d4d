using Mono.Cecil;

namespace Wpccn.Nano;

/// <summary>The types and methods, among our own, that an entry point can lead to.</summary>
internal sealed class LiveCode
{
    private readonly Dictionary<string, TypeDefinition> _own;
    private readonly HashSet<IMemberDefinition> _live = [];

    public LiveCode(IEnumerable<TypeDefinition> own, MethodDefinition entryPoint, TypeDefinition[] keptWhole)
    {
        _own = own.ToDictionary(TypeUses.KeyOf);
        MarkMethod(entryPoint);
        foreach (TypeDefinition type in keptWhole) MarkType(type);
        foreach (MethodDefinition method in keptWhole.SelectMany(type => type.Methods)) MarkMethod(method);
    }

    public bool Holds(IMemberDefinition member) => _live.Contains(member);

    /// <summary>Gives the definition of a type of ours, or null for a package's.</summary>
    public TypeDefinition? Find(TypeReference type) => _own.GetValueOrDefault(TypeUses.KeyOf(type));

    private void MarkType(TypeReference name)
    {
        if (Find(name) is not { } type || !_live.Add(type)) return;
        foreach (TypeReference used in TypeUses.InDeclaration(type)) MarkType(used);

        // The runtime itself calls static constructors and a delegate's methods, and makes structs unasked.
        foreach (MethodDefinition method in type.Methods)
        {
            if (method is { IsConstructor: true, IsStatic: true } or { IsRuntime: true }) MarkMethod(method);
        }
        if (type.IsValueType) MarkVirtualMethods(type);
    }

    private void MarkMethod(MethodReference name)
    {
        MethodDefinition? method = Find(name.DeclaringType)?.Methods.Single(own => own.FullName == name.FullName);
        if (method is null || !_live.Add(method)) return;
        foreach (TypeReference used in TypeUses.InMethod(method)) MarkType(used);

        IEnumerable<object> operands = method.HasBody ? method.Body.Instructions.Select(step => step.Operand) : [];
        foreach (MethodReference called in operands.OfType<MethodReference>().Concat(method.Overrides))
        {
            MarkMethod(called);
        }
        if (method is { IsConstructor: true, IsStatic: false }) MarkVirtualMethods(method.DeclaringType);
    }

    // Once a type has an instance, a call that names its base class or an interface can land in any of these.
    private void MarkVirtualMethods(TypeDefinition type)
    {
        foreach (MethodDefinition method in type.Methods.Where(method => method.IsVirtual)) MarkMethod(method);
    }
}
