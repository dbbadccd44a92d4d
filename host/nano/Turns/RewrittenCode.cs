using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Mono.Cecil;

namespace Wpccn.Nano;

/// <summary>Loads nanoFramework builds from the device folder into .NET, after a caller has rewritten them.</summary>
/// <param name="rewrite">Changes one assembly.</param>
/// <param name="other">Gives any assembly that is not to come from that folder; null for one that is.</param>
internal sealed class RewrittenCode(Action<ModuleDefinition> rewrite, Func<AssemblyName, Assembly?> other)
    : AssemblyLoadContext
{
    private readonly Dictionary<string, Assembly> _loaded = [];
    private readonly HashSet<string> _started = [];

    /// <summary>
    /// Loads an assembly and all of ours that it refers to. As on nanoCLR, the device code's static constructors run
    /// first, so that their work falls to no caller.
    /// </summary>
    public Assembly Start(AssemblyName name)
    {
        lock (_started)
        {
            Assembly assembly = LoadFromAssemblyName(name);
            if (GetLoadContext(assembly) != this || !_started.Add(name.Name!)) return assembly;
            foreach (AssemblyName referred in assembly.GetReferencedAssemblies())
            {
                if (referred.Name!.StartsWith("wpccn", StringComparison.OrdinalIgnoreCase)) Start(referred);
            }
            if (DeviceFolder.Find(name.Name!) is null) return assembly;
            foreach (Type type in assembly.GetTypes()) RuntimeHelpers.RunClassConstructor(type.TypeHandle);
            return assembly;
        }
    }

    protected override Assembly? Load(AssemblyName name)
    {
        if (name.Name == "mscorlib") return Default.LoadFromAssemblyName(new AssemblyName("mscorlib"));
        if (other(name) is { } assembly) return assembly;
        if (DeviceFolder.Find(name.Name!) is not { } path || DeviceFolder.ShippedPe(path) is not null) return null;
        lock (_loaded)
        {
            return _loaded.GetValueOrDefault(path) ?? (_loaded[path] = Rewrite(path));
        }
    }

    private Assembly Rewrite(string path)
    {
        using ModuleDefinition module = DeviceFolder.Read(path);
        rewrite(module);

        // .NET keeps in its core library what nanoFramework has in these packages.
        foreach (TypeReference type in module.GetTypeReferences())
        {
            if (type.Scope.Name is "System.Math" or "nanoFramework.System.Text")
            {
                type.Scope = module.TypeSystem.CoreLibrary;
            }
        }
        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return LoadFromStream(image);
    }
}
