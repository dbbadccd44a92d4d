using System.Text.Json;
using System.Text.Json.Serialization;
using Wpccn.Board;
using Wpccn.Model;

namespace Wpccn.Settings;

/// <summary>Turns settings from JSON into the form in flash and back. The board's own decoder judges both.</summary>
public static class SettingsConverter
{
    private static readonly JsonSerializerOptions Readable = new(JsonFile.Options)
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Reads the JSON form.</summary>
    /// <exception cref="InputException">It cannot be read, or a board would refuse it.</exception>
    public static BoardSettings ReadJson(string path) => ReadJson(path, _ => { });

    /// <summary>Reads either form, and tells <paramref name="notice"/> of whatever is not taken as it stands.</summary>
    /// <exception cref="InputException">It cannot be read, or a board would refuse it.</exception>
    public static BoardSettings Read(string path, Action<string> notice) =>
        path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) ? ReadStored(path, notice) : ReadJson(path, notice);

    /// <summary>Reads the form in flash, and tells <paramref name="notice"/> if settings were skipped.</summary>
    /// <exception cref="InputException">It cannot be read, or a board would refuse it.</exception>
    public static BoardSettings ReadStored(string path, Action<string> notice)
    {
        BoardSettings settings = ReadStored(path);
        if (settings.SkippedCount > 0) notice($"{path}: left out {settings.SkippedCount} settings of a newer wpccn");
        return settings;
    }

    private static BoardSettings ReadJson(string path, Action<string> notice)
    {
        SettingsFile file = JsonFile.Read<SettingsFile>(path);
        if (file.Node.Harvester?.ForBoard.Notice is { } thinned) notice($"{path}: {thinned}");
        BoardSettings settings = file.ToBoard();
        return Sx1262Rules.Check(settings) is { } fault ? throw new InputException($"{path}: {fault}") : settings;
    }

    /// <summary>Reads the form in flash.</summary>
    /// <exception cref="InputException">It cannot be read, or a board would refuse it.</exception>
    public static BoardSettings ReadStored(string path)
    {
        var bytes = new byte[StoredSettings.MaxBytes];
        try
        {
            using Stream file = File.OpenRead(path);
            bytes = bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(path, error);
        }
        if (bytes.Length < sizeof(int) || BitConverter.ToInt32(bytes) != StoredSettings.Magic)
        {
            throw new InputException($"{path}: is not a file that 'wpccn settings pack' wrote");
        }
        string? fault = Decode(bytes, out BoardSettings settings);
        return fault is null ? settings : throw new InputException($"{path}: {fault}");
    }

    /// <summary>The form in flash.</summary>
    public static byte[] ToStored(BoardSettings settings)
    {
        var record = new Codec(StoredSettings.MaxBytes);
        StoredSettings.Encode(settings, record);
        return record.Bytes[..record.Position];
    }

    /// <summary>The JSON form, with every field spelt out, the key and the password included.</summary>
    internal static string ToJson(BoardSettings settings) =>
        JsonSerializer.Serialize(SettingsFile.From(settings), Readable) + "\n";

    /// <summary>Gives null, or the reason why a board would refuse the bytes.</summary>
    internal static string? Decode(byte[] stored, out BoardSettings settings)
    {
        var record = new Codec(StoredSettings.MaxBytes);
        stored.CopyTo(record.Bytes, 0);
        settings = new BoardSettings();
        string? fault = StoredSettings.Decode(record, stored.Length, settings);
        return fault?.EndsWith("free pin", StringComparison.Ordinal) == true
            ? $"{fault}; with this radio, choose from {FreePins(settings.Radio)}"
            : fault;
    }

    private static string FreePins(RadioKind radio) =>
        string.Join(", ", Enumerable.Range(0, 64).Where(pin => (SettingsRules.FreePins(radio) >> pin & 1) != 0));
}
