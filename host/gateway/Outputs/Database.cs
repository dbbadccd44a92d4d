using Microsoft.Data.Sqlite;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>The gateway's SQLite file, and the one connection that its threads take turns at.</summary>
internal sealed class Database : IDisposable
{
    private const int Version = 1;
    private const int ApplicationId = 0x5750434E; // "WPCN"

    // AUTOINCREMENT, so that ids keep rising past "published" even if a user deletes the newest rows.
    private static readonly string Schema = $"""
        CREATE TABLE readings (
            id INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, source INTEGER NOT NULL, name TEXT NOT NULL,
            stream INTEGER NOT NULL, sequence INTEGER NOT NULL, bits INTEGER NOT NULL, payload TEXT NOT NULL,
            position INTEGER NOT NULL, boot INTEGER NOT NULL, block INTEGER NOT NULL);
        CREATE INDEX readings_by_number ON readings (source, stream, sequence);
        CREATE TABLE published (id INTEGER NOT NULL);
        INSERT INTO published VALUES (0);
        CREATE TABLE commands (token INTEGER NOT NULL UNIQUE, command TEXT NOT NULL);
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {Version};
        """;

    private readonly Lock _lock = new();
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    /// <summary>Opens or creates the file; with no path, a temporary one that goes with the process.</summary>
    public Database(string? path)
    {
        Path = path;
        if (path is not null && (path.Length == 0 || Directory.Exists(path)))
        {
            throw FileError.Writing(path, new IOException());
        }
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = path is null ? "" : System.IO.Path.GetFullPath(path),
            Pooling = false,
            DefaultTimeout = 1,
        }.ToString());
        try
        {
            _connection.Open();
            Prepare();
        }
        catch (Exception error) when (error is SqliteException or InputException)
        {
            Dispose();
            throw new InputException(error is SqliteException cause ? Explain(cause) : error.Message, error);
        }
    }

    /// <summary>Null if it is temporary.</summary>
    public string? Path { get; }

    /// <summary>The file and the cause, in SQLite's words.</summary>
    public string Explain(SqliteException error) =>
        $"{Path ?? "the temporary database"}: {error.Message.Split('\'').ElementAtOrDefault(1) ?? error.Message}";

    /// <summary>
    /// Does all of <paramref name="work"/> or none. Unless told otherwise it returns once the disk has it.
    /// </summary>
    public void Transact(Action work, bool durable = true)
    {
        lock (_lock)
        {
            // SQLite applies this when it compiles it, so it cannot be a prepared statement.
            RunOnce($"PRAGMA synchronous = {(durable && Path is not null ? "FULL" : "NORMAL")}");
            Run("BEGIN IMMEDIATE");
            try
            {
                work();
                Run("COMMIT");
            }
            finally
            {
                // A full disk may already have rolled it back.
                if (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0) Run("ROLLBACK");
            }
        }
    }

    /// <summary>Runs a statement whose values are <c>$0</c>, <c>$1</c> and so on, and gives its first result.</summary>
    public object? Run(string sql, params ReadOnlySpan<object> values)
    {
        lock (_lock) return Bind(sql, values).ExecuteScalar();
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object> values)
    {
        lock (_lock)
        {
            using SqliteDataReader reader = Bind(sql, values).ExecuteReader();
            List<T> rows = [];
            while (reader.Read()) rows.Add(read(reader));
            return rows;
        }
    }

    public void Dispose()
    {
        foreach (SqliteCommand command in _prepared.Values) command.Dispose();
        _connection.Dispose();
    }

    private void Prepare()
    {
        if (RunOnce("SELECT count(*) FROM sqlite_schema") is 0L) Transact(() => RunOnce(Schema));
        if (RunOnce("PRAGMA application_id") is not (long)ApplicationId)
        {
            throw new InputException($"{Path}: is another program's database; name a new file");
        }
        if (RunOnce("PRAGMA user_version") is not (long)Version)
        {
            throw new InputException($"{Path}: was written by a later wpccn; update this one");
        }

        // With a write-ahead log, a user's query never holds up a reading.
        RunOnce("PRAGMA journal_mode = WAL");
    }

    private object? RunOnce(string sql)
    {
        using var command = new SqliteCommand(sql, _connection);
        return command.ExecuteScalar();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object> values)
    {
        if (!_prepared.TryGetValue(sql, out SqliteCommand? command))
        {
            _prepared[sql] = command = new SqliteCommand(sql, _connection);
            for (int i = 0; i < values.Length; i++) command.Parameters.Add(new SqliteParameter($"${i}", null));
        }
        for (int i = 0; i < values.Length; i++) command.Parameters[i].Value = values[i];
        return command;
    }
}
