using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;
using Wpccn.Board;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>
/// The commands on their way to sources, one at a time for each, and their answers until those are published. They
/// are kept in the database too, so that a restart neither forgets one nor sends it under a new token.
/// </summary>
internal sealed class Commands(Database database, Journal journal, TimeProvider clock, bool hasBackhaul)
{
    private const int MostWaiting = 16;

    // The AP knows best what became of a command that it has been given, so the gateway waits this much longer.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    // A broker may deliver a message twice. This many finished commands are kept to know such a copy by.
    private const int MostRemembered = 256;

    private readonly Lock _lock = new();
    private readonly List<SourceCommand> _commands = database.Query(
        "SELECT command FROM commands ORDER BY rowid",
        row => JsonSerializer.Deserialize<SourceCommand>(row.GetString(0))!);

    /// <summary>Takes a message from a source's <c>down</c> topic. Whatever it is, it gets an answer.</summary>
    public void Submit(int source, ReadOnlyMemory<byte> message)
    {
        CommandRequest request = CommandRequest.Parse(message);
        lock (_lock)
        {
            if (request.Fault is null && _commands.Find(old => old.Repeats(source, request)) is { } original)
            {
                original.IsPublished = false;
                return;
            }
            var command = new SourceCommand(
                RandomNumberGenerator.GetInt32(1, int.MaxValue), source, request.Id, request.Payload,
                clock.GetUtcNow().AddSeconds(request.LifeS));
            bool isCrowded = Waiting.Count(other => other.Source == source) >= MostWaiting;
            _commands.Add(command);
            if (request.Fault is { } fault) Finish(command, CommandState.Refused, fault);
            else if (!hasBackhaul) Finish(command, CommandState.Expired, "the console is one-way; use the backhaul");
            else if (isCrowded) Finish(command, CommandState.Refused, $"{MostWaiting} commands already wait");
            else if (!TrySave(command)) Finish(command, CommandState.Refused, "the database cannot keep it");
        }
    }

    /// <summary>Adds each source's oldest command to an answer for the AP, as many as fit.</summary>
    public void Offer(BackhaulDatagram datagram)
    {
        const int Limit = BackhaulDatagram.HeaderLength + BackhaulDatagram.MaxEntryBytes;
        Entries answer = datagram.Body;
        lock (_lock)
        {
            foreach (SourceCommand command in Waiting.DistinctBy(command => command.Source))
            {
                int lifeMs = (int)(command.Deadline - clock.GetUtcNow()).TotalMilliseconds;
                if (lifeMs <= 0 || answer.Length + Entries.LengthOf(3, command.Payload.Length) > Limit) continue;
                answer.TryBegin(EntryKind.Command, 3, command.Payload.Length);
                answer.Put(command.Source, command.Token);
                answer.Put(lifeMs);
                answer.Put(command.Payload, 0, command.Payload.Length);
                if (command.IsOffered) continue;
                command.IsOffered = true;
                TrySave(command);
            }
        }
    }

    /// <summary>Takes the AP's word on a command.</summary>
    public void Settle(int token, CommandOutcome outcome)
    {
        lock (_lock)
        {
            if (Waiting.FirstOrDefault(command => command.Token == token) is not { } command) return;
            CommandState state = outcome == CommandOutcome.Confirmed ? CommandState.Confirmed : CommandState.Expired;
            Finish(command, state, outcome switch
            {
                CommandOutcome.Confirmed => null,
                CommandOutcome.Unsupported => "the AP cannot send it: it needs protocol.version 2, and such a source",
                _ => "the source did not confirm it in time",
            });
        }
    }

    /// <summary>
    /// Expires what is overdue, and gives the finished commands whose answers are yet to be published.
    /// </summary>
    public List<SourceCommand> Unpublished()
    {
        lock (_lock)
        {
            foreach (SourceCommand command in Waiting)
            {
                if (clock.GetUtcNow() < command.Deadline + (command.IsOffered ? Grace : TimeSpan.Zero)) continue;
                Finish(command, CommandState.Expired, command.IsOffered ? "no word from the AP" : "it was never sent");
            }
            return _commands.FindAll(command => command is { Answer: not null, IsPublished: false });
        }
    }

    public void MarkPublished(SourceCommand command)
    {
        lock (_lock)
        {
            command.IsPublished = true;
            TrySave(command);
            if (_commands.Count(old => old.IsPublished) <= MostRemembered) return;
            SourceCommand oldest = _commands.First(old => old.IsPublished);
            _commands.Remove(oldest);
            TryWrite("DELETE FROM commands WHERE token = $0", oldest.Token);
        }
    }

    private IEnumerable<SourceCommand> Waiting => _commands.Where(command => command.Answer is null);

    private void Finish(SourceCommand command, CommandState state, string? reason)
    {
        command.Answer = new CommandAnswer(command.Id, state, reason);
        TrySave(command);
        string word = JsonNamingPolicy.CamelCase.ConvertName(state.ToString());
        string id = InputException.Excerpt(command.Id?.GetRawText() ?? "without an id");
        journal.Count($"commands {word}");
        journal.Say($"{CellNames.IdOf(command.Source)}: command {id} {word}{(reason is null ? "" : ": ")}{reason}");
    }

    private bool TrySave(SourceCommand command) => TryWrite(
        "INSERT INTO commands VALUES ($0, $1) ON CONFLICT (token) DO UPDATE SET command = $1",
        command.Token, JsonSerializer.Serialize(command));

    private bool TryWrite(string sql, params object[] values)
    {
        try
        {
            database.Transact(() => database.Run(sql, values));
            return true;
        }
        catch (SqliteException error)
        {
            journal.Tally("commands not saved", $"{database.Explain(error)}; a command's state is not saved");
            return false;
        }
    }
}

/// <summary>A command. The AP and the source know it by its token, and the user by its id.</summary>
internal sealed record SourceCommand(int Token, int Source, JsonElement? Id, byte[] Payload, DateTimeOffset Deadline)
{
    public bool IsOffered { get; set; }

    public CommandAnswer? Answer { get; set; }

    public bool IsPublished { get; set; }

    public bool Repeats(int source, CommandRequest request) =>
        Source == source && Answer?.State != CommandState.Refused && Id?.GetRawText() == request.Id?.GetRawText()
        && Payload.SequenceEqual(request.Payload);
}

/// <summary>What the status topic says of a command.</summary>
internal sealed record CommandAnswer(
    JsonElement? Id, CommandState State,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Reason);

internal enum CommandState
{
    Confirmed,
    Expired,

    /// <summary>It was not a command, or there was no room for it.</summary>
    Refused,
}
