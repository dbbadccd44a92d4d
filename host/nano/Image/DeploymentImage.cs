using Mono.Cecil;
using Mono.Cecil.Cil;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>What nanoff writes to a board's deployment partition: an application and all that it refers to.</summary>
public sealed class DeploymentImage
{
    internal const string SpiDeclarations = "Wpccn.SpiDeclarations";

    private const int Alignment = 4;
    private const string Loaded = "loaded";
    private static readonly TimeSpan LoadLimit = TimeSpan.FromMinutes(1);

    // The only native assemblies that every build of nanoCLR has.
    private static readonly string[] Everywhere = ["mscorlib", "System.Math"];

    private readonly Dictionary<string, ModuleDefinition> _modules;

    /// <exception cref="NanoToolException">A board would refuse the program.</exception>
    internal DeploymentImage(DeviceProgram program, Func<string, ModuleDefinition> read)
    {
        Assemblies = program.Assemblies;
        _modules = Assemblies.ToDictionary(assembly => assembly.Name, assembly => read(assembly.Name));
        string faults = string.Join('\n', Assemblies.SelectMany(FaultsOf));
        if (faults.Length > 0) throw new NanoToolException($"the image would not load:\n{faults}");
    }

    /// <summary>The content, in order.</summary>
    public IReadOnlyList<PeFile> Assemblies { get; }

    /// <summary>The size of the assemblies that do not come from nanoFramework's packages.</summary>
    public int OwnBytes => Assemblies.Where(assembly => assembly.IsOwn).Sum(assembly => assembly.Bytes.Length);

    /// <summary>Whether the application can run an access point.</summary>
    public bool HasAccessPoint => _modules.Values.Any(module =>
        module.GetType(typeof(AccessPoint).FullName)?.Methods.Any(method => method.Name == ".ctor") == true);

    /// <summary>Whether it has mere declarations in place of System.Device.Spi, so that no board can run it.</summary>
    public bool LacksSpi => _modules.ContainsKey(SpiDeclarations);

    /// <summary>What the runtime keeps on a 32-bit board's heap for the assemblies of <see cref="OwnBytes"/>.</summary>
    public int OwnTableBytes => Assemblies.Where(assembly => assembly.IsOwn).Sum(pe => PeHeader.TableBytes(pe.Bytes));

    /// <summary>Builds an application's trimmed image, and checks that its references and native parts fit.</summary>
    /// <exception cref="NanoToolException">The conversion failed, or a board would refuse the image.</exception>
    public static DeploymentImage Build(string application) => BuildFile(DeviceFolder.PathOf(application));

    /// <summary>The same for an application in any folder, which also holds the libraries that are not ours.</summary>
    /// <exception cref="InputException">It is no application for nanoFramework, or a library is missing.</exception>
    /// <exception cref="NanoToolException">The conversion failed, or a board would refuse the image.</exception>
    public static DeploymentImage BuildFile(string applicationPath)
    {
        using var scratch = new ScratchFolder();
        string[] foreign = ForeignCode.Stage(applicationPath, scratch);
        string[] paths = Trimmer.Trim(foreign.Length > 0 ? foreign : [applicationPath], scratch);
        return new DeploymentImage(
            DeviceProgram.Compile(paths), name => DeviceFolder.Read(DeviceFolder.PathOf(name, scratch.Root)));
    }

    /// <summary>Gives what one of the assemblies needs of the board's runtime, or null for nothing.</summary>
    public NativePart? NativePartOf(PeFile assembly) => NativePart.NeededBy(assembly, _modules[assembly.Name]);

    /// <summary>Has nanoCLR link our portable libraries and run their static constructors.</summary>
    /// <returns>Their names.</returns>
    public IReadOnlyList<string> LoadPortablePart(CancellationToken interrupt)
    {
        PeFile[] portable = [.. Assemblies.Where(IsPortable)];
        using var scratch = new ScratchFolder();
        TinyProgram.Write(scratch.PathOf("Probe.exe"), PrintLoaded);
        PeFile probe = DeviceProgram.Compile(scratch.PathOf("Probe.exe")).Assemblies[^1];
        if (new DeviceProgram([.. portable, probe]).Run(LoadLimit, interrupt) is not [.., Loaded])
        {
            throw new NanoToolException("nanoCLR linked the portable assemblies, but never came to Main");
        }
        return [.. portable.Where(assembly => assembly.IsOwn).Select(assembly => assembly.Name)];
    }

    /// <summary>Writes the assemblies one after another, each padded to a whole word.</summary>
    /// <returns>The file's size.</returns>
    public int Write(string path)
    {
        byte[] image = [.. Assemblies.SelectMany(pe => pe.Bytes.Concat(new byte[-pe.Bytes.Length & (Alignment - 1)]))];
        using var file = new OutputFile(path);
        file.Stream.Write(image);
        file.Commit();
        return image.Length;
    }

    private void PrintLoaded(ILProcessor main)
    {
        MethodDefinition print = _modules["mscorlib"].GetType("System.Console").Methods
            .Single(method => method.FullName == "System.Void System.Console::WriteLine(System.String)");
        main.Emit(OpCodes.Ldstr, Loaded);
        main.Emit(OpCodes.Call, main.Body.Method.Module.ImportReference(print));
    }

    private bool IsPortable(PeFile assembly) => Everywhere.Contains(assembly.Name)
        || (assembly.IsOwn && _modules[assembly.Name] is { EntryPoint: null } module && module.AssemblyReferences.All(
            reference => IsPortable(Assemblies.Single(other => other.Name == reference.Name))));

    private IEnumerable<string> FaultsOf(PeFile assembly)
    {
        ModuleDefinition module = _modules[assembly.Name];
        foreach (AssemblyNameReference wanted in module.AssemblyReferences)
        {
            // nanoCLR's linker compares the major and minor numbers only.
            Version? held = _modules.GetValueOrDefault(wanted.Name)?.Assembly.Name.Version;
            if (held?.ToString(2) == wanted.Version.ToString(2)) continue;
            yield return $"{assembly.Name} needs {wanted.Name} {wanted.Version}, "
                + $"and the image has {held?.ToString() ?? "none"}";
        }
        foreach (MemberReference member in module.GetTypeReferences().Concat(module.GetMemberReferences()))
        {
            if (member.Resolve() is null) yield return $"{assembly.Name} uses {member.FullName}, which does not exist";
        }
        NativePart? needed = NativePartOf(assembly), declared = NativePart.DeclaredFor(assembly.Name);
        if (needed != declared && DeviceFolder.Find(assembly.Name) is not null)
        {
            yield return $"{assembly.Name} has native part {needed?.ToString() ?? "none"}, "
                + $"and its package declares {declared?.ToString() ?? "none"}";
        }
    }
}
