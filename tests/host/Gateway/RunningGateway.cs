using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Wpccn.Cli;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Tests.Gateway;

/// <summary><c>wpccn gateway</c> in the background: on a thread, or in a process that can be killed.</summary>
internal sealed class RunningGateway : IDisposable
{
    // Only there to end a hang.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    private readonly SharedText _out = new(), _error = new();
    private readonly CancellationTokenSource _interrupt = new();
    private readonly Task<int>? _thread;
    private readonly Process? _process;

    public RunningGateway(params string[] args) => _thread = Task.Factory.StartNew(
        () => Program.Run(["gateway", .. args], new Terminal(_out, _error, _interrupt.Token)),
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private RunningGateway(Process process)
    {
        _process = process;
        process.OutputDataReceived += (_, line) => _out.WriteLine(line.Data);
        process.ErrorDataReceived += (_, line) => _error.WriteLine(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Out => _out.ToString();

    public string Error => _error.ToString();

    public IPEndPoint Address => IPEndPoint.Parse(Says(@"listening for an AP on (\S+)\s").Groups[1].Value);

    public string Page => Says(@"the live page is at (\S+)\s").Groups[1].Value;

    public static RunningGateway InProcessOfItsOwn(params string[] args) => new(Process.Start(
        new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, "gateway", .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!);

    public static void Await(Func<bool> condition, Func<string>? explain = null)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            if (waited.Elapsed > Limit) Assert.Fail($"Waited in vain. {explain?.Invoke()}");
        }
    }

    public static List<Reading> ReadingsIn(string json) =>
    [
        .. json.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<Reading>(line, JsonFile.Options)!),
    ];

    /// <summary>The table, as a user would query it.</summary>
    public static List<Reading> Rows(string path)
    {
        using SqliteConnection connection = Open(path);
        using SqliteDataReader row = new SqliteCommand(
            "SELECT time, source, name, stream, sequence, bits, payload FROM readings", connection).ExecuteReader();
        List<Reading> rows = [];
        while (row.Read())
        {
            rows.Add(new Reading(
                (string)row[0], row.GetInt32(1), (string)row[2], row.GetInt32(3), row.GetInt32(4), row.GetInt32(5),
                (string)row[6]));
        }
        return rows;
    }

    public static SqliteConnection Open(string path, string? sql = null)
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        if (sql is not null) new SqliteCommand(sql, connection).ExecuteNonQuery();
        return connection;
    }

    /// <summary>Waits for a message on standard error.</summary>
    public Match Says(string pattern)
    {
        Await(() => HasEnded || Regex.IsMatch(Error, pattern), () => $"No '{pattern}' in: {Error}");
        Assert.Matches(pattern, Error);
        return Regex.Match(Error, pattern);
    }

    /// <summary>Presses Ctrl-C, and gives the exit status.</summary>
    public int Stop()
    {
        _interrupt.Cancel();
        return _thread!.WaitAsync(Limit).GetAwaiter().GetResult();
    }

    /// <summary>Sends its process SIGTERM, and gives the exit status once all its output is in.</summary>
    public int Terminate()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process!.Id}"]);
        _process.WaitForExitAsync().WaitAsync(Limit).GetAwaiter().GetResult();
        return _process.ExitCode;
    }

    /// <summary>Stops it; a process, with SIGKILL.</summary>
    public void Dispose()
    {
        if (_thread is not null) Stop();
        _process?.Kill();
        _process?.WaitForExit();
    }

    private bool HasEnded => _thread?.IsCompleted ?? _process!.HasExited;

    private sealed class SharedText : TextWriter
    {
        private readonly StringBuilder _text = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value)
        {
            lock (_text) _text.Append(value);
        }

        public override string ToString()
        {
            lock (_text) return _text.ToString();
        }
    }
}
