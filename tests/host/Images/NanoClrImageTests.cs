using Mono.Cecil;
using Mono.Cecil.Cil;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Settings;
using Wpccn.StandIns;

namespace Wpccn.Tests.Imaging;

public class NanoClrImageTests
{
    private const string Ap = "Wpccn.Sx1262Ap", Node = "Wpccn.Sx1262Node";

    private const StringComparison Exactly = StringComparison.Ordinal;

    // The stand-ins use the firmware too, and nanoCLR loads no assemblies that refer to each other.
    private const string Prefix = "Image.";

    private static readonly CellSetup Cell = CellSetup.Of(Cells.OnHeltecs() with
    {
        Layout = new Layout { Sources = 1, Relays = 0 },
    });

    [SkippableFact]
    public void BothImagesExchangeBlocksOnNanoClrAtTheSameMicrosecondsAsOnDotNet()
    {
        string here = TwoBoardCell.Run(Images.MainOf(Ap), SettingsOf(0), Images.MainOf(Node), SettingsOf(1));
        Assert.Contains("S1 delivered 42", here);
        Assert.DoesNotContain("fault", here);

        NanoClr.SkipIfMissing();
        using var folder = new TempFolder();
        string[] rewritten =
        [
            .. DeviceProgram.Closure(DeviceFolder.PathOf(Ap), DeviceFolder.PathOf(Node))
                .Where(path => IsOurs(Path.GetFileNameWithoutExtension(path))).Select(path => Rewrite(path, folder)),
        ];
        string program = Path.Combine(folder.Root, "TwoBoards.exe");
        TinyProgram.Write(program, CallRun);

        IReadOnlyList<string> there = DeviceProgram.Compile([.. rewritten, program]).Run(NanoClr.Limit);

        Assert.Equal(here.TrimEnd(), string.Join('\n', there).TrimEnd());
    }

    private static bool IsOurs(string assembly) =>
        assembly.StartsWith("Wpccn.", Exactly)
        && assembly is not ("Wpccn.SpiDeclarations" or "Wpccn.StandIns");

    private static string SettingsOf(int port) =>
        Convert.ToBase64String(SettingsConverter.ToStored(Cell.BoardSettingsOf(port)));

    private static string Rewrite(string path, TempFolder folder)
    {
        using ModuleDefinition module = DeviceFolder.Read(path);
        ImageRewriter.Rewrite(module);
        module.EntryPoint = null;
        module.Kind = ModuleKind.Dll;
        string rewritten = Path.Combine(folder.Root, Prefix + module.Assembly.Name.Name + ".dll");

        // Writing may look into the references, which can only be found under their old names.
        using var bytes = new MemoryStream();
        module.Write(bytes);
        using ModuleDefinition renamed = ModuleDefinition.ReadModule(
            new MemoryStream(bytes.ToArray()), new ReaderParameters { AssemblyResolver = new Unprefixed(module) });
        foreach (AssemblyNameReference name in renamed.AssemblyReferences.Append(renamed.Assembly.Name))
        {
            if (IsOurs(name.Name)) name.Name = Prefix + name.Name;
        }
        renamed.Write(rewritten);
        return rewritten;
    }

    private static void CallRun(ILProcessor code)
    {
        ModuleDefinition module = code.Body.Method.Module;
        MethodReference Method(string assembly, Type type, string name) => module.ImportReference(
            DeviceFolder.Read(DeviceFolder.PathOf(assembly)).GetType(type.FullName).Methods.First(method =>
                method.Name == name && (name != "WriteLine" || method.FullName.EndsWith("(System.String)", Exactly))));
        foreach (var (port, image) in new[] { Ap, Node }.Index())
        {
            MethodReference main = module.ImportReference(DeviceFolder.Read(DeviceFolder.PathOf(image)).EntryPoint);
            main.DeclaringType.Scope.Name = Prefix + image;
            code.Emit(OpCodes.Ldnull);
            code.Emit(OpCodes.Ldftn, main);
            code.Emit(OpCodes.Newobj, Method("mscorlib", typeof(ThreadStart), ".ctor"));
            code.Emit(OpCodes.Ldstr, SettingsOf(port));
        }
        code.Emit(OpCodes.Call, Method("Wpccn.StandIns", typeof(TwoBoardCell), nameof(TwoBoardCell.Run)));
        code.Emit(OpCodes.Call, Method("mscorlib", typeof(Console), nameof(Console.WriteLine)));
    }

    private sealed class Unprefixed(ModuleDefinition original) : IAssemblyResolver
    {
        public AssemblyDefinition Resolve(AssemblyNameReference name) =>
            original.AssemblyResolver.Resolve(new(name.Name.Replace(Prefix, ""), name.Version));

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public void Dispose() { }
    }
}
