using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Nano;
using Wpccn.Scheduler;
using Wpccn.StandIns;

namespace Wpccn.Emulator;

/// <summary>
/// Prepares one assembly of an image for an emulated board. It counts the code's work, calls the <see cref="Hooks"/>,
/// and points the native packages' types at their stand-ins. The result runs on .NET and on nanoCLR.
/// </summary>
internal sealed class ImageRewriter
{
    /// <summary>The namespace in which each stand-in has the name of its original.</summary>
    public const string Packages = "Wpccn.StandIns.Packages";

    private static readonly string[] StandInsOfCore = ["Console", "Random", "SpanByte", "Thread"];

    private readonly ModuleDefinition _module;
    private readonly AssemblyNameReference _standIns;

    private ImageRewriter(ModuleDefinition module)
    {
        _module = module;
        _standIns = new(typeof(Hooks).Assembly.GetName().Name, typeof(Hooks).Assembly.GetName().Version);
    }

    public static void Rewrite(ModuleDefinition module)
    {
        var rewriter = new ImageRewriter(module);
        module.AssemblyReferences.Add(rewriter._standIns);
        Counters.Insert(module, rewriter.Hook(nameof(Hooks.Count)), _ => 0);
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).ToArray())
        {
            if (method.HasBody) rewriter.AddHooks(method.Body);
        }
        rewriter.UseStandIns();
    }

    /// <summary>
    /// Whether a type belongs to a native package, or is one of the core library's that touch the board.
    /// </summary>
    public static bool NeedsStandIn(TypeReference type) => type.Scope.Name switch
    {
        "mscorlib" => StandInsOfCore.Contains(type.Name),
        "nanoFramework.System.Text" => false,
        "Wpccn.SpiDeclarations" => true,
        string scope => !scope.StartsWith("Wpccn.", StringComparison.Ordinal),
    };

    private static bool Is<T>(MethodReference called, string name) =>
        called.Name == name && called.DeclaringType.FullName == typeof(T).FullName;

    /// <summary>Whether an instruction, in its long form, leaves a signed 64-bit number on the stack.</summary>
    private static bool LeavesLong(Instruction? instruction) => instruction?.OpCode.Code switch
    {
        Code.Conv_I8 or Code.Ldc_I8 or Code.Ldelem_I8 => true,
        Code.Add or Code.Sub or Code.Mul or Code.Div or Code.Rem or Code.Neg => LeavesLong(instruction.Previous),
        Code.Ldloc => IsLong(((VariableReference)instruction.Operand).VariableType),
        Code.Ldarg => IsLong(((ParameterReference)instruction.Operand).ParameterType),
        Code.Ldfld or Code.Ldsfld => IsLong(((FieldReference)instruction.Operand).FieldType),

        // The counter's call and its two arguments come between a call and the use of its result.
        Code.Call when ((MethodReference)instruction.Operand).DeclaringType.Name == nameof(Hooks) =>
            LeavesLong(instruction.Previous.Previous.Previous),
        Code.Call or Code.Callvirt => IsLong(((MethodReference)instruction.Operand).ReturnType),
        _ => false,
    };

    private static bool IsLong(TypeReference type) => type.MetadataType == MetadataType.Int64;

    private void UseStandIns()
    {
        TypeReference[] types = [.. _module.GetTypeReferences()];
        foreach (TypeReference type in types.Where(NeedsStandIn).ToArray())
        {
            (type.Namespace, type.Scope) = (Packages, _standIns);
        }
        foreach (AssemblyNameReference unused in _module.AssemblyReferences.Where(
            assembly => assembly != _standIns && types.All(type => type.Scope != assembly)).ToArray())
        {
            _module.AssemblyReferences.Remove(unused);
        }
    }

    private void AddHooks(MethodBody body)
    {
        body.SimplifyMacros();
        foreach (ExceptionHandler handler in body.ExceptionHandlers.Where(handler => handler.CatchType is not null))
        {
            Counters.Prepend(body, handler.HandlerStart, Call(nameof(Hooks.Caught)));
        }
        HookComparisons(body);
        bool isFirmware = _module.Assembly.Name.Name == typeof(Source).Assembly.GetName().Name;
        foreach (Instruction site in body.Instructions.ToArray())
        {
            if (site.Operand is not MethodReference called) continue;
            if (isFirmware) HookFirmware(body, site, called);
            else HookBoard(body, site, called);
        }
        body.OptimizeMacros();
    }

    private void HookComparisons(MethodBody body)
    {
        Instruction[] sites =
        [
            .. body.Instructions.Where(site => site.OpCode.Code is (>= Code.Beq and <= Code.Blt_Un)
                or (>= Code.Ceq and <= Code.Clt_Un) && LeavesLong(site.Previous)),
        ];
        if (sites.Length == 0) return;
        VariableDefinition left = new(_module.TypeSystem.Int64), right = new(_module.TypeSystem.Int64);
        body.Variables.Add(left);
        body.Variables.Add(right);
        Instruction[] Loads() => [Instruction.Create(OpCodes.Ldloc, left), Instruction.Create(OpCodes.Ldloc, right)];
        foreach (Instruction site in sites)
        {
            Counters.Prepend(body, site,
            [
                Instruction.Create(OpCodes.Stloc, right), Instruction.Create(OpCodes.Stloc, left),
                .. Loads(), Call(nameof(Hooks.Compare)), .. Loads(),
            ]);
        }
    }

    private void HookBoard(MethodBody body, Instruction site, MethodReference called)
    {
        if (Is<IBoard>(called, nameof(IBoard.WaitUntil)))
        {
            Counters.Prepend(body, site, Instruction.Create(OpCodes.Dup), Call(nameof(Hooks.Idle)));
        }
        else if (Is<AccessPoint>(called, ".ctor") || Is<Source>(called, ".ctor") || Is<Relay>(called, ".ctor"))
        {
            Append(body, site, Instruction.Create(OpCodes.Dup), Call(nameof(Hooks.Started)));
        }
        else if (Is<Source>(called, nameof(Source.TrySend)))
        {
            (site.OpCode, site.Operand) = (OpCodes.Call, Hook(nameof(Hooks.Sensed)));
        }
    }

    private void HookFirmware(MethodBody body, Instruction site, MethodReference called)
    {
        if (Is<IScheduler>(called, nameof(IScheduler.Solve))) Append(body, site, Call(nameof(Hooks.Solved)));
        bool callsApplication = Is<IApplication>(called, nameof(IApplication.Deliver))
            || Is<IApplication>(called, nameof(IApplication.BlockEnded))
            || Is<ISelectiveApplication>(called, nameof(ISelectiveApplication.TryDeliver));
        if (!callsApplication) return;

        // The hook follows the application's own method, and gets its result, if any, and then the same arguments.
        VariableDefinition[] kept = [.. called.Parameters.Select(one => new VariableDefinition(one.ParameterType))];
        foreach (VariableDefinition local in kept) body.Variables.Add(local);
        Instruction[] Loads() => [.. kept.Select(local => Instruction.Create(OpCodes.Ldloc, local))];
        Append(body, site, [.. Loads(), Call(called.Name)]);
        var stores = Enumerable.Reverse(kept).Select(local => Instruction.Create(OpCodes.Stloc, local));
        Counters.Prepend(body, site, [.. stores, .. Loads()]);
    }

    private static void Append(MethodBody body, Instruction site, params Instruction[] added)
    {
        foreach (Instruction next in Enumerable.Reverse(added)) body.GetILProcessor().InsertAfter(site, next);
    }

    private Instruction Call(string hook) => Instruction.Create(OpCodes.Call, Hook(hook));

    // Cecil's own import would bring in .NET's core library, which nanoCLR lacks.
    private MethodReference Hook(string name)
    {
        System.Reflection.MethodInfo method = typeof(Hooks).GetMethod(name)!;
        var hooks = new TypeReference(typeof(Hooks).Namespace, nameof(Hooks), _module, _standIns);
        var hook = new MethodReference(name, Core(method.ReturnType), hooks);
        foreach (var parameter in method.GetParameters()) hook.Parameters.Add(new(Core(parameter.ParameterType)));
        return hook;
    }

    private TypeReference Core(Type type) => type.IsArray
        ? Core(type.GetElementType()!).MakeArrayType()
        : (TypeReference)typeof(TypeSystem).GetProperty(type.Name)!.GetValue(_module.TypeSystem)!;
}
