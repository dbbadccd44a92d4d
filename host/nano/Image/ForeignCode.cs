using Mono.Cecil;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>Gathers a user's application, and the libraries beside it that the device folder lacks.</summary>
/// <remarks>Our own libraries come from the device folder, which alone may have been built to reach a chip.</remarks>
internal static class ForeignCode
{
    /// <summary>Copies them, and gives the copies with the application last; none for an application of ours.</summary>
    public static string[] Stage(string applicationPath, ScratchFolder scratch)
    {
        string path = Path.GetFullPath(applicationPath), folder = Path.GetDirectoryName(path)!;
        if (folder == DeviceFolder.Root) return [];
        using ModuleDefinition application = Read(applicationPath);
        if (application.EntryPoint is null) throw new InputException($"{applicationPath}: is a library, with no Main");
        List<string> seen = [], copies = [];
        Add(path, application);
        return [.. copies];

        void Add(string file, ModuleDefinition module)
        {
            string[] references = [.. module.AssemblyReferences.Select(reference => reference.Name)];
            foreach (string name in references.Where(name => DeviceFolder.Find(name) is null && !seen.Contains(name)))
            {
                seen.Add(name);
                string library = DeviceFolder.Find(name, folder)
                    ?? throw new InputException($"{file}: needs {name}.dll, which is not beside it");
                using ModuleDefinition referred = Read(library);
                Add(library, referred);
            }
            copies.Add(scratch.PathOf(module.Assembly.Name.Name + Path.GetExtension(file)));
            File.Copy(file, copies[^1]);
            // Code that uses ours is converted anew, since trimming renames our fields.
            bool usesOurs = references.Any(name => name.StartsWith("Wpccn.", StringComparison.Ordinal));
            if (file == path || usesOurs || DeviceFolder.ShippedPe(file) is not { } pe) return;
            File.Copy(pe, Path.ChangeExtension(copies[^1], ".pe"));
        }
    }

    private static ModuleDefinition Read(string path)
    {
        try
        {
            ModuleDefinition module = DeviceFolder.Read(path);
            return module.AssemblyReferences.Any(reference => reference is { Name: "mscorlib", Version.Major: 1 })
                ? module
                : throw new InputException($"{path}: is not built for nanoFramework");
        }
        catch (BadImageFormatException)
        {
            throw new InputException($"{path}: is not an assembly; give the .exe file that the build wrote");
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(path, error);
        }
    }
}
