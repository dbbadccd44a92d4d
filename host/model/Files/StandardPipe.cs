namespace Wpccn.Model;

/// <summary>Standard output as a pipe whose reader may leave. The console's own stream hides that it has.</summary>
internal static class StandardPipe
{
    // EPIPE, on Linux and macOS alike.
    private const int BrokenPipe = 32;

    /// <summary>Opens standard output anew; null if it is not redirected to a pipe, or cannot be opened.</summary>
    public static FileStream? Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected) return null;
        try
        {
            var file = new FileStream("/dev/stdout", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
            if (!file.CanSeek) return file;
            file.Dispose();
            return null;
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            return null;
        }
    }

    /// <summary>Whether a write failed because nobody reads any more.</summary>
    public static bool IsClosed(Exception? error) =>
        error is IOException { HResult: BrokenPipe } || (error is not null && IsClosed(error.InnerException));

    /// <summary>Has the console's output call <paramref name="onClosed"/> once its reader has left.</summary>
    public static void Watch(Action onClosed)
    {
        if (Open() is { } pipe) Console.SetOut(new StreamWriter(new Watched(pipe, onClosed)) { AutoFlush = true });
    }

    private sealed class Watched(Stream pipe, Action onClosed) : SequentialStream
    {
        public override bool CanWrite => true;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                pipe.Write(buffer);
            }
            catch (IOException error) when (IsClosed(error))
            {
                onClosed();
            }
        }
    }
}
