using System.ComponentModel;
using System.Reflection;
using Mono.Cecil;

namespace Wpccn.Nano;

/// <summary>Counts the turns that device code would take on nanoCLR, by running a rewritten copy on .NET.</summary>
/// <example>
/// <code>
/// TurnProfile profile = TurnCounter.Run(Solve, 16);
///
/// static TurnProfile Solve(int sources)
/// {
///     IScheduler scheduler = Schedulers.Create(Algorithm.Sweep, sources, 4);
///     ...
///     return TurnCounter.Count(() => scheduler.Solve(network, int.MaxValue, schedule));
/// }
/// </code>
/// </example>
public static class TurnCounter
{
    private static readonly List<string> Names = [];
    private static readonly RewrittenCode Counted = new(Rewrite, CopyOfHostLibrary);

    [ThreadStatic]
    private static Dictionary<int, long>? _milliTurns;

    /// <summary>Calls a copy of a static method, in which every device assembly is the one that counts.</summary>
    /// <remarks>The argument and the result must be of .NET's own types or <see cref="TurnProfile"/>.</remarks>
    public static TResult Run<TArgument, TResult>(Func<TArgument, TResult> method, TArgument argument)
    {
        if (!method.Method.IsStatic) throw new ArgumentException("Name a static method.", nameof(method));
        Assembly copy = Counted.Start(method.Method.Module.Assembly.GetName());
        return (TResult)copy.ManifestModule.ResolveMethod(method.Method.MetadataToken)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [argument], culture: null)!;
    }

    /// <summary>
    /// Counts what <paramref name="work"/> does on this thread. Call it from within <see cref="Run"/>.
    /// </summary>
    public static TurnProfile Count(Action work)
    {
        Dictionary<int, long> counts = _milliTurns = [];
        try
        {
            work();
        }
        finally
        {
            _milliTurns = null;
        }
        lock (Names)
        {
            return new TurnProfile(counts.GroupBy(count => Names[count.Key])
                .ToDictionary(method => method.Key, method => method.Sum(count => count.Value) / 1e3));
        }
    }

    /// <summary>Called by the rewritten code as each basic block starts.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Add(int method, int milliTurns)
    {
        if (_milliTurns is not { } counts) return;
        System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(counts, method, out _) += milliTurns;
    }

    private static void Rewrite(ModuleDefinition module)
    {
        var own = AssemblyNameReference.Parse(typeof(TurnCounter).Assembly.FullName);
        module.AssemblyReferences.Add(own);
        var counter = new TypeReference(typeof(TurnCounter).Namespace, nameof(TurnCounter), module, own);
        var add = new MethodReference(nameof(Add), module.TypeSystem.Void, counter)
        {
            Parameters = { new(module.TypeSystem.Int32), new(module.TypeSystem.Int32) },
        };
        Counters.Insert(module, add, NumberOf);
    }

    private static int NumberOf(MethodDefinition method)
    {
        lock (Names)
        {
            Names.Add($"{method.DeclaringType.FullName}.{method.Name}");
            return Names.Count - 1;
        }
    }

    // A host library that refers to device code must see the counted copy, so it is loaded a second time.
    private static Assembly? CopyOfHostLibrary(AssemblyName name)
    {
        if (name.Name == typeof(TurnCounter).Assembly.GetName().Name) return typeof(TurnCounter).Assembly;
        string path = Path.Combine(AppContext.BaseDirectory, name.Name + ".dll");
        bool isHostLibrary = name.Name!.StartsWith("wpccn", StringComparison.OrdinalIgnoreCase)
            && DeviceFolder.Find(name.Name) is null;
        return isHostLibrary ? Counted.LoadFromAssemblyPath(path) : null;
    }
}
