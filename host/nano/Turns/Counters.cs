using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Wpccn.Nano;

/// <summary>Rewrites device code so that it counts its own work.</summary>
internal static class Counters
{
    /// <summary>Starts each basic block with a call that books its cost.</summary>
    /// <param name="module">The code.</param>
    /// <param name="add">A static method that takes a method's number and thousandths of a turn.</param>
    /// <param name="numberOf">Numbers the methods.</param>
    public static void Insert(ModuleDefinition module, MethodReference add, Func<MethodDefinition, int> numberOf)
    {
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods))
        {
            if (method.HasBody) Insert(method.Body, add, numberOf(method));
        }
    }

    /// <summary>Puts instructions before another, so that whatever led to that one leads to them.</summary>
    public static void Prepend(MethodBody body, Instruction target, params Instruction[] added)
    {
        ILProcessor code = body.GetILProcessor();
        var moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand) = (target.OpCode, target.Operand);
        (target.OpCode, target.Operand) = (added[0].OpCode, added[0].Operand);
        foreach (Instruction next in added.Skip(1).Append(moved).Reverse()) code.InsertAfter(target, next);
    }

    private static void Insert(MethodBody body, MethodReference add, int number)
    {
        body.SimplifyMacros();
        HashSet<Instruction> leaders = Leaders(body);
        int cost = 0;
        foreach (Instruction instruction in body.Instructions.Reverse().ToArray())
        {
            cost += TurnCosts.Of(instruction);
            if (instruction.Previous is null) cost += TurnCosts.OfEntry(body);
            if (!leaders.Contains(instruction)) continue;
            Prepend(
                body, instruction, Instruction.Create(OpCodes.Ldc_I4, number), Instruction.Create(OpCodes.Ldc_I4, cost),
                Instruction.Create(OpCodes.Call, add));
            cost = 0;
        }
        body.OptimizeMacros();
    }

    // A call through an interface ends a block too, so that a clock does not show the work after its reading. Ending
    // one at every call would take the firmware past the 64 kB of bytecode that nanoCLR allows an assembly.
    private static bool EndsBlock(Instruction instruction) => instruction.Operand is MethodReference called
        ? called.DeclaringType.Resolve() is { IsInterface: true }
        : instruction.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta);

    private static HashSet<Instruction> Leaders(MethodBody body)
    {
        HashSet<Instruction> leaders = [body.Instructions[0]];
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.Operand is Instruction target) leaders.Add(target);
            if (instruction.Operand is Instruction[] targets) leaders.UnionWith(targets);
            if (EndsBlock(instruction) && instruction.Next is { } next) leaders.Add(next);
        }
        return leaders;
    }
}
