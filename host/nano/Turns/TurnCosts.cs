using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Wpccn.Nano;

/// <summary>What each bytecode costs on nanoCLR, in thousandths of a turn of an empty loop.</summary>
/// <remarks>
/// The weights are a least-squares fit of <c>wpccn bench --profile</c> to <c>wpccn bench --device</c> on the Linux
/// build, so each also stands for what usually goes with its kind of bytecode. A turn is five plain bytecodes, an
/// addition and a branch, which add up to exactly a thousand.
/// </remarks>
internal static class TurnCosts
{
    private const int Plain = 80;
    private const int Arithmetic = 390;
    private const int Branch = 1_000 - 5 * Plain - Arithmetic;
    private const int Field = 710;
    private const int Element = 480;
    private const int Call = 570;
    private const int PerLocal = 460;
    private const int VirtualSearch = 310;
    private const int InterfaceSearch = 770;
    private const int NativeBody = 2_870;

    // No row of the benchmark allocates. This was timed alone, without the collection that it leads to.
    private const int Allocation = 700;

    /// <summary>What it takes to enter a method, beyond the call: its locals are cleared one by one.</summary>
    public static int OfEntry(MethodBody body) => PerLocal * body.Variables.Count;

    /// <summary>An instruction in its long form, without the body of a method of ours that it calls.</summary>
    public static int Of(Instruction instruction) => instruction.OpCode.Code switch
    {
        >= Code.Brfalse and <= Code.Switch => Branch,
        >= Code.Add and <= Code.Not => Arithmetic,
        Code.Ldfld or Code.Stfld or Code.Ldflda or Code.Ldsfld or Code.Stsfld or Code.Ldsflda => Field,
        >= Code.Ldelema and <= Code.Stelem_Any => Element,
        Code.Call or Code.Callvirt => OfCall((MethodReference)instruction.Operand),
        Code.Newobj => Allocation + OfCall((MethodReference)instruction.Operand),
        Code.Newarr or Code.Box => Allocation,
        _ => Plain,
    };

    private static int OfCall(MethodReference called)
    {
        if (called.Resolve() is not { } method) return Call;
        if (method.DeclaringType.IsInterface) return Call + InterfaceSearch;
        return Call + (method.IsVirtual && !method.IsFinal ? VirtualSearch : 0)
            + (method.HasBody || method.IsAbstract ? 0 : NativeBody);
    }
}
