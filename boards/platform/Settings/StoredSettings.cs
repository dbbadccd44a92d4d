using System;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>The settings' form in flash: "WPCS", a version byte, the fields, and a CRC-32.</summary>
/// <remarks>
/// The version is 2 if tagged fields follow the untagged ones, and otherwise 1, which every firmware reads.
/// Records 0 and 1 hold the same bytes, and an update replaces them in that order. A power cut can spoil only the one
/// being written, and the next boot repairs it, so that the update after that also starts from two good copies.
/// </remarks>
public static class StoredSettings
{
    /// <summary>Room for the longest stored form.</summary>
    public const int MaxBytes = 2_560;

    /// <summary>The first four bytes.</summary>
    public const int Magic = 'W' | 'P' << 8 | 'C' << 16 | 'S' << 24;

    private const int VersionAt = 4;
    private const int PlainVersion = 1;
    private const int TaggedVersion = 2;

    /// <summary>
    /// Encodes <paramref name="settings"/>, up to the codec's position. <see cref="Decode"/> checks them.
    /// </summary>
    public static void Encode(BoardSettings settings, Codec record)
    {
        record.StartWriting();
        record.Word(Magic);
        record.Number(PlainVersion, 1);
        if (SettingsFields.Board(record, settings).HasTagged) record.Bytes[VersionAt] = TaggedVersion;
        Crc32.Seal(record);
    }

    /// <summary>
    /// Fills fresh <paramref name="settings"/> from the codec's first <paramref name="length"/> bytes.
    /// </summary>
    /// <returns>Null, or the reason why they must not be used.</returns>
    public static string? Decode(Codec record, int length, BoardSettings settings)
    {
        if (length <= 0) return "missing";
        if (!Crc32.Open(record, length) || record.Word(0) != Magic) return "damaged: wrong checksum";
        long version = record.Number(0, 1);
        if (version != PlainVersion && version != TaggedVersion) return "written for another firmware version";
        StoredWalk walk = SettingsFields.Board(record, settings);
        settings.SkippedCount = walk.UnknownCount;
        if (record.Require(record.IsComplete && walk.HasTagged == (version == TaggedVersion)))
        {
            return SettingsRules.Check(settings);
        }
        return "a value is out of range before byte " + record.FaultAt.ToString();
    }

    /// <summary>Gives the first good copy, or else the defaults, and logs which and why.</summary>
    public static BoardSettings Load(ISettingsStore store, ILog log)
    {
        var record = new Codec(MaxBytes);
        for (int copy = 0; copy < 2; copy++)
        {
            var settings = new BoardSettings();
            int length = store.Read(copy, record.Bytes);
            string? fault = Decode(record, length, settings);
            string name = "settings copy " + copy.ToString();
            if (fault == null)
            {
                int checksum = BitConverter.ToInt32(record.Bytes, length - Crc32.Size);
                log.WriteLine(name + ": in use, checksum " + checksum.ToString("X8"));
                if (settings.SkippedCount > 0)
                {
                    log.WriteLine("settings: skipped " + settings.SkippedCount.ToString() + " of a newer firmware");
                }
                if (!Mirror(store, 1 - copy, record.Bytes, length)) log.WriteLine("settings: cannot repair the spare");
                return settings;
            }
            log.WriteLine(name + ": " + fault);
        }
        log.WriteLine("settings: using the defaults");
        return new BoardSettings();
    }

    private static bool Mirror(ISettingsStore store, int copy, byte[] good, int length)
    {
        var other = new byte[length + 1];
        bool same = store.Read(copy, other) == length;
        for (int i = 0; same && i < length; i++) same = other[i] == good[i];
        return same || store.Write(copy, good, length);
    }
}
