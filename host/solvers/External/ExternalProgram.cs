using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Solvers;

/// <summary>A program that reads one network a line, and answers each with <c>{"relayOf": [1, 0, null]}</c>.</summary>
/// <remarks>It starts at the first network, without a shell. One thread at a time may use it.</remarks>
internal sealed partial class ExternalProgram : IDisposable
{
    /// <summary>What results call it.</summary>
    public const string Name = "external";

    private static readonly TimeSpan UsualLimit = TimeSpan.FromSeconds(60);

    // After its last answer it may have a model to save. One that has closed its output is about to exit.
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(10), Exit = TimeSpan.FromSeconds(1);

    private readonly string[] _words;
    private readonly TimeSpan _limit;
    private readonly CancellationToken _interrupt;
    private ChildProcess? _child;
    private CancellationTokenRegistration _onInterrupt;
    private long _asked;

    /// <param name="command">The program and its arguments. Single or double quotes keep spaces in one.</param>
    /// <param name="options">The time that one answer may take, and the interrupt.</param>
    public ExternalProgram(string command, SolverOptions options)
    {
        if (Word().Replace(command, "").Trim().Length > 0) throw Error("a quote is never closed");
        _words = [.. Word().Matches(command).Select(word => string.Concat(word.Groups["part"].Captures))];
        if (_words is [] or ["", ..]) throw Error("names no program");
        (_limit, _interrupt) = (options.TimeLimit ?? UsualLimit, options.Interrupt);
    }

    /// <summary>Gives the network that is being solved as files hold it, which a solver's linear form cannot.</summary>
    public Func<NetworkSpec>? Describe { get; set; }

    /// <summary>Its latest valid answer.</summary>
    public IReadOnlyList<int?> LastAnswer { get; private set; } = [];

    /// <summary>The program's option for each source, or null for one that it leaves out.</summary>
    /// <exception cref="InputException">It gave no valid answer in time, and has been ended.</exception>
    public IReadOnlyList<int?> Ask(NetworkSpec network)
    {
        ChildProcess child = _child ?? Start();
        _asked++;
        child.Send(JsonSerializer.Serialize(network, JsonFile.Options));
        string line = child.Receive(_limit, _interrupt) ?? throw Failure(WhySilent(child));
        IReadOnlyList<int?> relayOf = Parse(line);
        int sources = network.Sources.Count, relays = network.Relays.Count;
        if (relayOf.Count != sources) throw Failure($"relayOf has {relayOf.Count} items, for {sources} sources");
        foreach (var (i, option) in relayOf.Index().Where(route => route.Item < 0 || route.Item > relays))
        {
            throw Failure($"S{i + 1} is given relay {option}, which does not exist; "
                + $"0 is direct, and the network has {relays} relay{(relays == 1 ? "" : "s")}");
        }
        return LastAnswer = relayOf;
    }

    /// <summary>Lets the program end by itself, after the last network.</summary>
    /// <param name="notice">Told if it then fails. Its answers stand, but it may have lost a model.</param>
    /// <exception cref="InputException">It printed too many lines, so its answers were out of step.</exception>
    public void Finish(Action<string> notice)
    {
        if (_child is null) return;
        _child.HangUp();
        TimeSpan limit = _limit < Farewell ? _limit : Farewell;
        if (_child.Receive(limit, _interrupt) is { } extra)
        {
            throw Failure($"it printed more than one line for each network: {InputException.Excerpt(extra)}");
        }
        string? ending = _child.StatusWithin(_child.IsSilent ? Exit : TimeSpan.Zero) switch
        {
            0 => null,
            { } status => $"after its last answer it exited with status {status}",
            null => "it did not exit when its input ended, and was killed",
        };
        if (ending is not null) notice(Failure(ending).Message);
    }

    public void Dispose()
    {
        _onInterrupt.Dispose();
        _child?.Dispose();
    }

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+))+""")]
    private static partial Regex Word();

    private static InputException Error(string cause) => new($"--algorithm-command: {cause}");

    private ChildProcess Start()
    {
        try
        {
            _child = new ChildProcess(_words);
        }
        catch (InputException error)
        {
            throw Error(error.Message);
        }

        // A signal may end this process before anything is disposed of.
        _onInterrupt = _interrupt.Register(_child.Kill);
        return _child;
    }

    private string WhySilent(ChildProcess child) => child.StatusWithin(child.IsSilent ? Exit : TimeSpan.Zero) switch
    {
        { } status => $"it exited with status {status} and no answer",
        null when child.IsSilent => "it closed its output with no answer",
        null => $"no answer came in {_limit.TotalSeconds:g} s; flush each line, or raise --time-limit",
    };

    private IReadOnlyList<int?> Parse(string line)
    {
        try
        {
            return JsonFile.Parse<Answer>(line, "").RelayOf;
        }
        catch (InputException error)
        {
            string cause = error.Message.Replace(": line 1: ", "").TrimStart(':', ' ');
            throw Failure($"it printed \"{InputException.Excerpt(line)}\" in place of an answer: {cause}");
        }
    }

    private InputException Failure(string cause)
    {
        _interrupt.ThrowIfCancellationRequested();
        string words = _child!.LastWords();
        return Error($"network {_asked}: {cause}{(words.Length > 0 ? $"; its standard error ends: {words}" : "")}");
    }

    // Other keys are let through, so that a line of solve --json is an answer too.
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
    private sealed record Answer
    {
        public required IReadOnlyList<int?> RelayOf { get; init; }
    }
}
