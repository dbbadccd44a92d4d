using System.Collections.Concurrent;
using System.Text;

namespace Wpccn.Model;

/// <summary>A file that appears whole on <see cref="Commit"/> or not at all, leaving an older one alone.</summary>
/// <remarks>
/// A symbolic link is followed and kept. A pipe or a device cannot be replaced, so it is written directly. Every
/// failure, also of <see cref="Stream"/>, is an <see cref="InputException"/>.
/// </remarks>
public sealed class OutputFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private static readonly ConcurrentDictionary<string, bool> Drafts = new();

    private readonly string _path;
    private readonly Stream _file;
    private readonly (string Draft, string Target)? _replacement;

    /// <summary>Starts a draft beside <paramref name="path"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="holdsSecret">Lets only its owner read a new file. An existing one keeps its permissions.</param>
    public OutputFile(string path, bool holdsSecret = false)
    {
        _path = path;
        try
        {
            if (OpenDevice(path) is { } device)
            {
                _file = device;
            }
            else
            {
                string target = RealPath.Of(path);
                string draft = Path.Join(Path.GetDirectoryName(target), $".wpccn-{Path.GetRandomFileName()}.tmp");
                _file = OpenDraft(draft, target, holdsSecret);
                _replacement = (draft, target);
            }
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Writing(path, error);
        }
        Stream = new ContentStream(this);
    }

    /// <summary>Where the content goes. Closing it commits nothing.</summary>
    public Stream Stream { get; }

    /// <summary>Writes a whole text file in UTF-8.</summary>
    public static void WriteText(string path, string text)
    {
        using var file = new OutputFile(path);
        file.Stream.Write(Encoding.UTF8.GetBytes(text));
        file.Commit();
    }

    /// <summary>Refuses an output that is, by any name, another of a command's files. Nulls are passed over.</summary>
    public static void CheckDistinct(string? output, params IEnumerable<string?> otherFiles)
    {
        if (string.IsNullOrEmpty(output)) return;
        try
        {
            if (RealPath.Of(output) == "/dev/null") return;
            if (otherFiles.FirstOrDefault(file => file is { Length: > 0 } && RealPath.Same(file, output)) is { } other)
            {
                throw new InputException($"{output}: would overwrite {other}, which this command also uses");
            }
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Writing(output, error);
        }
    }

    /// <summary>Whether a path leads, by any name, to where standard output goes, unless that is nowhere.</summary>
    public static bool IsStandardOutput(string? path)
    {
        if (path is "/dev/stdout" or "/dev/fd/1") return true;
        try
        {
            return path is not null && RealPath.Same(path, "/dev/stdout") && RealPath.Of(path) != "/dev/null";
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            // Opening the file reports what is wrong with its path.
            return false;
        }
    }

    /// <summary>Removes every draft, for a process that a signal is about to end.</summary>
    public static void DiscardDrafts()
    {
        foreach (string draft in Drafts.Keys) Discard(draft);
    }

    /// <summary>Puts the draft in place.</summary>
    public void Commit()
    {
        try
        {
            // The content must be on the disk before the name is, or a power cut could leave an empty file.
            if (_replacement is not null) ((FileStream)_file).Flush(flushToDisk: true);
            _file.Dispose();
            if (_replacement is var (draft, target)) File.Move(draft, target, overwrite: true);
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Writing(_path, error);
        }
    }

    /// <summary>Removes a draft that was not committed.</summary>
    public void Dispose()
    {
        Quietly(_file.Dispose);
        if (_replacement is var (draft, _)) Discard(draft);
    }

    /// <summary>Opens what a draft cannot replace; null for an ordinary file or a new one.</summary>
    private static Stream? OpenDevice(string path)
    {
        // These may lead to an ordinary file, but the shell holds it open and shares our position in it.
        if (path is "/dev/stdout" or "/dev/fd/1") return StandardPipe.Open() ?? Console.OpenStandardOutput();
        if (path is "/dev/stderr" or "/dev/fd/2") return Console.OpenStandardError();
        if (Path.EndsInDirectorySeparator(path) && !Directory.Exists(path)) throw new DirectoryNotFoundException();
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferBytes);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
        // .NET does not tell a file's type. A device such as /dev/null seeks and is empty, but cannot be truncated.
        if (!file.CanSeek || (file.Length == 0 && !Quietly(() => file.SetLength(0)))) return file;
        file.Dispose();
        return null;
    }

    private static FileStream OpenDraft(string draft, string target, bool holdsSecret)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = BufferBytes,
        };
        // A file that holds a key may have been made private, and its successor must be too.
        if (!OperatingSystem.IsWindows() && (holdsSecret || File.Exists(target)))
        {
            options.UnixCreateMode =
                File.Exists(target) ? File.GetUnixFileMode(target) : UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }
        Drafts[draft] = true;
        return new FileStream(draft, options);
    }

    private static void Discard(string draft)
    {
        Quietly(() => File.Delete(draft));
        Drafts.TryRemove(draft, out _);
    }

    // A failure to clean up must not hide the failure that called for it.
    private static bool Quietly(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            return false;
        }
    }

    private sealed class ContentStream(OutputFile owner) : SequentialStream
    {
        public override bool CanWrite => true;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                owner._file.Write(buffer);
            }
            catch (Exception error) when (FileError.Covers(error))
            {
                throw FileError.Writing(owner._path, error);
            }
        }

        // Nobody can see a draft, but somebody may be waiting at the other end of a pipe.
        public override void Flush()
        {
            try
            {
                if (owner._replacement is null && owner._file.CanWrite) owner._file.Flush();
            }
            catch (Exception error) when (FileError.Covers(error))
            {
                throw FileError.Writing(owner._path, error);
            }
        }
    }
}
