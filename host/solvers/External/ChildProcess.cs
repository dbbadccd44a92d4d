using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Wpccn.Model;

namespace Wpccn.Solvers;

/// <summary>A program that is spoken to in lines. No call waits for it for longer than it is told to.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int LongestLine = 1 << 22, KeptErrorChars = 600, LinesReadAhead = 16, KillSignal = 9;

    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(100), Grace = TimeSpan.FromSeconds(1);
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Process _process;
    private readonly bool _leadsAGroup;
    private readonly BlockingCollection<string> _input = [], _output = new(LinesReadAhead);
    private readonly CancellationTokenSource _abandoned = new();
    private readonly Task _errorReader;
    private volatile string _errorTail = "";

    /// <summary>Starts it.</summary>
    /// <exception cref="InputException">It cannot be started.</exception>
    public ChildProcess(IReadOnlyList<string> words)
    {
        // In a process group of its own, even the children that outlive it can be ended.
        string? setsid = OperatingSystem.IsLinux() ? Find("setsid") : null;
        string program = OperatingSystem.IsWindows() ? words[0]
            : Find(words[0]) ?? throw new InputException($"cannot start {words[0]}: no such program");
        _leadsAGroup = setsid is not null;
        var start = new ProcessStartInfo(setsid ?? program, _leadsAGroup ? [program, .. words.Skip(1)] : words.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = Utf8,
            StandardOutputEncoding = Utf8,
            Environment = { ["PYTHONUNBUFFERED"] = "1" },
        };
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"cannot start {words[0]}: {new Win32Exception(error.NativeErrorCode).Message}");
        }
        _errorReader = Pump(ReadErrors, _process.StandardError);
        _ = Pump(WriteInput, _process.StandardInput);
        _ = Pump(ReadOutput, _process.StandardOutput)
            .ContinueWith(_ => _output.CompleteAdding(), TaskScheduler.Default);
    }

    /// <summary>Whether its output has ended, and every line of it has been taken.</summary>
    public bool IsSilent => _output.IsCompleted;

    /// <summary>Queues a line, whether or not the program reads.</summary>
    public void Send(string line) => _input.Add(line);

    /// <summary>Closes its input, after the lines that are queued.</summary>
    public void HangUp() => _input.CompleteAdding();

    /// <summary>Its next line that is not blank; null if its output ends or the time is up.</summary>
    public string? Receive(TimeSpan limit, CancellationToken interrupt)
    {
        for (long start = Stopwatch.GetTimestamp(); !IsSilent && Stopwatch.GetElapsedTime(start) < limit;)
        {
            if (_output.TryTake(out string? line, (int)Moment.TotalMilliseconds, interrupt)) return line;

            // A child of its own may hold its output open.
            if (_process is { HasExited: true, ExitCode: not 0 }) Kill();
        }
        return null;
    }

    /// <summary>Its exit status, if it ends within the limit.</summary>
    public int? StatusWithin(TimeSpan limit) => _process.WaitForExit(limit) ? _process.ExitCode : null;

    /// <summary>Ends it, and gives the last of its standard error as one line.</summary>
    public string LastWords()
    {
        Kill();
        _errorReader.Wait(Grace);
        var lines = _errorTail.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return string.Concat(string.Join(" | ", lines).Select(letter => char.IsControl(letter) ? '?' : letter));
    }

    /// <summary>Ends it and all that it has started.</summary>
    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        if (_leadsAGroup) _ = Signal(-_process.Id, KillSignal);
    }

    public void Dispose()
    {
        Kill();
        _process.WaitForExit(Grace);
        _abandoned.Cancel();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private static string? Find(string name) =>
        (name.Contains('/') ? [""] : Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [])
            .Select(folder => Path.Join(folder, name)).Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();

    // Each pipe has a thread, since a program may fill one while we wait on another. A broken pipe ends its thread.
    private static Task Pump<T>(Action<T> work, T pipe) where T : IDisposable => Task.Factory.StartNew(
        () =>
        {
            try
            {
                using (pipe) work(pipe);
            }
            catch (Exception error) when (error is IOException or OperationCanceledException)
            {
                // The caller learns of it from the answer that does not come.
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void WriteInput(StreamWriter pipe)
    {
        foreach (string line in _input.GetConsumingEnumerable(_abandoned.Token)) pipe.Write($"{line}\n");
    }

    private void ReadOutput(StreamReader pipe)
    {
        var line = new StringBuilder();
        for (int letter = 0; letter >= 0;)
        {
            // StreamReader.ReadLine would hold a line that never ends.
            while (line.Length < LongestLine && (letter = pipe.Read()) is >= 0 and not '\n') line.Append((char)letter);
            if (line.ToString().Trim() is [_, ..] text) _output.Add(text, _abandoned.Token);
            line.Clear();
        }
    }

    private void ReadErrors(StreamReader pipe)
    {
        byte[] bytes = new byte[4096];
        for (int count; (count = pipe.BaseStream.Read(bytes)) > 0;)
        {
            string text = _errorTail + Utf8.GetString(bytes, 0, count);
            _errorTail = text[Math.Max(0, text.Length - KeptErrorChars)..];
        }
    }
}
