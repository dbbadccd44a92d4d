using System.Text.Json.Nodes;
using Wpccn.Hal;

namespace Wpccn.Tests.Boards;

/// <summary>What a power cut leaves of the part of a record that was not yet written.</summary>
public enum Tear
{
    Truncated,
    OldBytes,
    Erased,
}

/// <summary>Flash that loses its power after a set number of bytes.</summary>
internal sealed class MemoryStore : ISettingsStore
{
    public Dictionary<int, byte[]> Records { get; private init; } = [];

    public int BytesUntilCut { get; set; } = int.MaxValue;

    public Tear Tear { get; init; }

    public bool DropsWrites { get; set; }

    public int Writes { get; private set; }

    /// <summary>Writes both copies in turn, as nanoff does.</summary>
    public MemoryStore Deploy(byte[] stored)
    {
        Write(0, stored, stored.Length);
        Write(1, stored, stored.Length);
        return this;
    }

    /// <summary>Writes the files of a list for nanoff, each of whose names ends in its record's number.</summary>
    public MemoryStore Deploy(string listPath)
    {
        foreach (JsonNode? file in JsonNode.Parse(File.ReadAllText(listPath))!["Files"]!.AsArray())
        {
            int record = $"{file!["DestinationFilePath"]}"[^"0.bin".Length] - '0';
            Records[record] = File.ReadAllBytes($"{file["SourceFilePath"]}");
        }
        return this;
    }

    /// <summary>The same flash after <paramref name="work"/> ran with power for only so many bytes.</summary>
    public MemoryStore After(Action<MemoryStore> work, int bytes)
    {
        var copy = new MemoryStore { Records = new(Records), Tear = Tear, BytesUntilCut = bytes };
        try
        {
            work(copy);
        }
        catch (PowerCutException)
        {
            // The rest of the work never happens.
        }
        copy.BytesUntilCut = int.MaxValue;
        return copy;
    }

    public int Read(int record, byte[] buffer)
    {
        byte[] bytes = [.. Records.GetValueOrDefault(record, []).Take(buffer.Length)];
        bytes.CopyTo(buffer, 0);
        return bytes.Length;
    }

    public bool Write(int record, byte[] buffer, int length)
    {
        Writes++;
        if (DropsWrites) return true;
        if (length <= BytesUntilCut)
        {
            BytesUntilCut -= length;
            Records[record] = buffer[..length];
            return true;
        }
        IEnumerable<byte> rest = Tear switch
        {
            Tear.OldBytes => Records.GetValueOrDefault(record, []).Skip(BytesUntilCut),
            Tear.Erased => Enumerable.Repeat((byte)0xFF, length - BytesUntilCut),
            _ => [],
        };
        Records[record] = [.. buffer[..BytesUntilCut], .. rest];
        throw new PowerCutException();
    }

    private sealed class PowerCutException : Exception;
}
