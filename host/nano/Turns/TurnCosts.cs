using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Wpccn.Nano;

/// <summary>What each bytecode costs on nanoCLR, in thousandths of a turn of an empty loop.</summary>
/// <remarks>
/// The figures come from timing each kind in a loop on the Linux build. A turn is six plain bytecodes and a branch on
/// a comparison, so those add up to exactly a thousand.
/// </remarks>
internal static class TurnCosts
{
    private const int Plain = 110;
    private const int Comparison = 1_000 - 6 * Plain;
    private const int Access = 240;
    private const int Call = 900;
    private const int PerLocal = 200;
    private const int VirtualSearch = 300;
    private const int InterfaceSearch = 1_100;
    private const int NativeBody = 1_600;
    private const int Allocation = 700;

    /// <summary>What it takes to enter a method, beyond the call: its locals are cleared one by one.</summary>
    public static int OfEntry(MethodBody body) => PerLocal * body.Variables.Count;

    /// <summary>An instruction in its long form, without the body of a method of ours that it calls.</summary>
    public static int Of(Instruction instruction) => instruction.OpCode.Code switch
    {
        >= Code.Beq and <= Code.Blt_Un => Comparison,
        Code.Ldfld or Code.Stfld or Code.Ldflda or Code.Ldsfld or Code.Stsfld or Code.Ldsflda => Access,
        >= Code.Ldelema and <= Code.Stelem_Any => Access,
        Code.Call or Code.Callvirt => OfCall((MethodReference)instruction.Operand),
        Code.Newobj => Allocation + OfCall((MethodReference)instruction.Operand),
        Code.Newarr or Code.Box => Allocation,
        Code.Ldstr or Code.Isinst or Code.Castclass => Access,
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
