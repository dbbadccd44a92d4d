using System.ComponentModel;
using System.Diagnostics;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>One of nanoFramework's programs, found through its environment variable or else on PATH.</summary>
public sealed record NanoTool
{
    private readonly string _title;
    private readonly string _command;
    private readonly string _variable;
    private readonly string _advice;

    private NanoTool(string title, string command, string variable, string advice) =>
        (_title, _command, _variable, _advice) = (title, command, variable, advice);

    /// <summary>The virtual device.</summary>
    public static NanoTool Clr { get; } =
        new("nanoCLR", "nanoclr", "WPCCN_NANOCLR", "Install it with 'dotnet tool install --global nanoclr'");

    /// <summary>The converter from .dll to .pe.</summary>
    internal static NanoTool MetadataProcessor { get; } = new(
        "the metadata processor", "nanoFramework.Tools.MetadataProcessor", "WPCCN_MDP",
        "Unpack the NuGet package nanoFramework.Tools.MetadataProcessor.CLI and put the program's folder on PATH");

    /// <summary>The flasher.</summary>
    internal static NanoTool Flasher { get; } = new("the flasher", "nanoff", "WPCCN_NANOFF", Nanoff.Advice);

    /// <summary>Whether the program can be found.</summary>
    public bool IsInstalled => Candidates().Any(File.Exists);

    internal Func<string, string?> ReadVariable { get; init; } = Environment.GetEnvironmentVariable;

    private string? Setting => ReadVariable(_variable) is { Length: > 0 } setting ? setting : null;

    /// <summary>Gives the program's path.</summary>
    /// <exception cref="InputException">It is not installed. The message says what to do.</exception>
    public string Find() => Candidates().Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault()
        ?? throw new InputException(Setting is null
            ? $"{_title} ({_command}) is not on PATH. {_advice}, or set {_variable} to its path."
            : $"{_variable}: there is no file '{Setting}'. It should be the path of {_title}.");

    /// <summary>Gives what the program printed. A tool can fail with status 0, so error output is failure.</summary>
    internal string Run(IEnumerable<string> arguments, TimeSpan limit, CancellationToken interrupt)
    {
        (int status, string output, string complaint) = Capture(arguments, limit, interrupt);
        if (status == 0 && complaint.Length == 0) return output;
        throw new NanoToolException($"{_title} failed with status {status}: {complaint}\n{Tail(output)}".TrimEnd());
    }

    /// <summary>Runs the program, and leaves it to the caller to judge the outcome.</summary>
    internal (int Status, string Output, string Errors) Capture(
        IEnumerable<string> arguments, TimeSpan limit, CancellationToken interrupt)
    {
        using Process process = Start(arguments);
        process.StandardInput.Close();
        Task<string> output = ReadOnOwnThread(process.StandardOutput), errors = ReadOnOwnThread(process.StandardError);
        using (interrupt.Register(() => process.Kill(entireProcessTree: true)))
        {
            if (!process.WaitForExit(limit))
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
                throw new NanoToolException($"{_title} did not finish within {limit.TotalSeconds:0.#} s");
            }
        }
        interrupt.ThrowIfCancellationRequested();
        return (process.ExitCode, output.Result, errors.Result.Trim());
    }

    /// <summary>The last few lines, which is where nanoCLR says what went wrong.</summary>
    internal static string Tail(string output) =>
        string.Join('\n', output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).TakeLast(8));

    // Callers block, often on pool threads, so a read that needed the pool could wait for it to grow.
    private static Task<string> ReadOnOwnThread(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);

    private Process Start(IEnumerable<string> arguments)
    {
        string path = Find();
        // The makers build the metadata processor for .NET Framework, which only Windows has.
        bool needsMono = !OperatingSystem.IsWindows() && path.EndsWith(".exe", StringComparison.OrdinalIgnoreCase);
        if (needsMono) (path, arguments) = ("mono", arguments.Prepend(path));
        try
        {
            return Process.Start(new ProcessStartInfo(path, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            string cause = new Win32Exception(error.NativeErrorCode).Message;
            throw new InputException($"{path}: cannot start {_title}: {cause}", error);
        }
    }

    private IEnumerable<string> Candidates()
    {
        if (Setting is { } setting) return [setting];
        return (ReadVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder.Trim('"'), _command))
            .SelectMany(path => new[] { path, path + ".exe" });
    }
}
