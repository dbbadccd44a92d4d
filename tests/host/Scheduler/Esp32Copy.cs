using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Scheduling;

/// <summary>
/// A copy of the scheduler that computes as an ESP32 does: System.Math is in single precision, and a division by zero
/// throws. It is public only so that the copy can call back.
/// </summary>
public static class Esp32Copy
{
    private static readonly Assembly Copy = Rewrite();

    public static double Log(double x) => MathF.Log((float)x);

    public static double Exp(double x) => MathF.Exp((float)x);

    public static double Sqrt(double x) => MathF.Sqrt((float)x);

    public static double Divide(double x, double y) => y == 0 ? throw new DivideByZeroException() : x / y;

    internal static Func<double, double, double> OwnHarvest =>
        Twin(typeof(Rates)).GetMethod(nameof(Rates.OwnHarvest))!.CreateDelegate<Func<double, double, double>>();

    internal static Func<double, double> Rate(string name) =>
        Twin(typeof(Rates)).GetMethod(name)!.CreateDelegate<Func<double, double>>();

    internal static IScheduler Create(Algorithm algorithm, int maxSources, int maxRelays)
    {
        Type choice = Twin(typeof(Algorithm));
        MethodInfo create = Twin(typeof(Schedulers)).GetMethod("Create", [choice, typeof(int), typeof(int)])!;
        return new Bridge(create.Invoke(null, [Enum.ToObject(choice, (int)algorithm), maxSources, maxRelays])!);
    }

    private static Type Twin(Type type) => Copy.GetType(type.FullName!, throwOnError: true)!;

    private static Assembly Rewrite()
    {
        using var module = ModuleDefinition.ReadModule(typeof(Schedulers).Assembly.Location);
        // The profile has a division of integers.
        List<Mono.Cecil.Cil.MethodBody> bodies = [.. module.Types
            .Where(type => type.Name is not nameof(HardwareProfile))
            .SelectMany(type => type.Methods).Where(method => method.HasBody).Select(method => method.Body)];
        // A call is longer than a division, so short branches might no longer reach.
        bodies.ForEach(body => body.SimplifyMacros());
        foreach (Instruction instruction in bodies.SelectMany(body => body.Instructions))
        {
            string? name = instruction.OpCode == OpCodes.Div ? nameof(Divide)
                : instruction.Operand is MethodReference { DeclaringType.FullName: "System.Math" } call ? call.Name
                : null;
            if (name is null) continue;
            instruction.OpCode = OpCodes.Call;
            instruction.Operand = module.ImportReference(
                typeof(Esp32Copy).GetMethod(name) ?? throw new NotSupportedException($"Add Math.{name} here."));
        }
        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return new AssemblyLoadContext(nameof(Esp32Copy)).LoadFromStream(image);
    }

    private sealed class Bridge(object twin) : IScheduler
    {
        private static readonly MethodInfo TwinSolve = Twin(typeof(IScheduler)).GetMethod(nameof(Solve))!;

        public SolveStatus Solve(Network network, int budget, Schedule result)
        {
            object twinResult = ToTwin(result);
            var status = (SolveStatus)(int)TwinSolve.Invoke(twin, [ToTwin(network), budget, twinResult])!;
            CopyFields(twinResult, result);
            return status;
        }

        private static object ToTwin(object value) =>
            CopyFields(value, Activator.CreateInstance(Twin(value.GetType()), 0, 0)!);

        private static object CopyFields(object from, object to)
        {
            foreach (FieldInfo field in from.GetType().GetFields(BindingFlags.Public | BindingFlags.Instance))
            {
                to.GetType().GetField(field.Name)!.SetValue(to, field.GetValue(from));
            }
            return to;
        }
    }
}
