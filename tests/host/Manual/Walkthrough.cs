using System.CommandLine.Parsing;
using System.Diagnostics;
using Wpccn.Cli;

namespace Wpccn.Tests.Manual;

/// <summary>The commands under one heading of the README, run in a folder with the examples and samples.</summary>
internal sealed class Walkthrough : IDisposable
{
    // Only there to end a hang.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    private readonly List<Process> _started = [];

    public Walkthrough(string heading)
    {
        Commands = new(File.ReadLines(Repository.PathOf("README.md")).SkipWhile(line => line != $"## {heading}")
            .SkipWhile(line => line != "```sh").Skip(1).TakeWhile(line => line != "```"));
        Assert.NotEmpty(Commands);
        foreach (string name in (string[])["examples", "samples/python"])
        {
            Directory.CreateDirectory(Folder.PathOf(name));
            foreach (string file in Directory.GetFiles(Repository.PathOf(name)))
            {
                File.Copy(file, Folder.PathOf($"{name}/{Path.GetFileName(file)}"));
            }
        }
    }

    public TempFolder Folder { get; } = new();

    public List<string> Commands { get; }

    /// <summary>Starts a command that goes on until this is disposed of, as in a terminal of its own.</summary>
    public Process Start(string command)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(command)];
        ProcessStartInfo start = words[0] == "wpccn"
            ? new("dotnet", [typeof(Program).Assembly.Location, .. words[1..]])
            : new(OutsideProgram.Find($"WPCCN_{words[0].ToUpperInvariant()}", words[0]), words[1..]);
        start.WorkingDirectory = Folder.Root;
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _started.Add(Process.Start(start)!);
        return _started[^1];
    }

    /// <summary>Runs a command, which must succeed.</summary>
    public CommandResult Run(string command)
    {
        Process process = Start(command);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(Limit), $"Did not end: {command}");
        Assert.True(process.ExitCode == 0, $"{command}\n{error.Result}");
        return new CommandResult(process.ExitCode, output.Result, error.Result);
    }

    public CommandResult[] RunAll() => [.. Commands.Select(Run)];

    public void Dispose()
    {
        foreach (Process process in _started)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }
        Folder.Dispose();
    }
}
