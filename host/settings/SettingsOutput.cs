using System.Text;
using System.Text.Json.Nodes;
using Wpccn.Board;
using Wpccn.Model;

namespace Wpccn.Settings;

/// <summary>
/// Writes settings to disk. The files hold the key and the password, so only their owner may read them.
/// </summary>
public static class SettingsOutput
{
    /// <summary>The lowest number that a counter can be set to. Only a new board starts at 1.</summary>
    public const int LeastBoot = 2;

    /// <summary>Writes the form in flash, and the list that tells nanoff to put both copies of it on a board.</summary>
    /// <returns>The list's path.</returns>
    public static string WriteForBoard(BoardSettings settings, string folder, string sourcePath) =>
        WriteForBoard(settings, folder, sourcePath, boot: null);

    /// <summary>The same, and with a <paramref name="boot"/> also a counter whose next number that is.</summary>
    public static string WriteForBoard(BoardSettings settings, string folder, string sourcePath, int? boot)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(boot ?? LeastBoot, LeastBoot, nameof(boot));
        OutputFolder.Make(folder);
        string storedPath = Path.Combine(folder, "settings.bin"), listPath = Path.Combine(folder, "deploy.json");
        string bootPath = Path.Combine(folder, "boot.bin");
        foreach (string path in (string[])[storedPath, listPath, bootPath]) OutputFile.CheckDistinct(path, sourcePath);
        JsonArray files = [Copy(storedPath, 0), Copy(storedPath, 1)];
        if (boot is { } next)
        {
            WritePrivate(bootPath, BootCounter.Encode(next - 1));
            files.Add(Copy(bootPath, BootCounter.FirstRecord));
            files.Add(Copy(bootPath, BootCounter.FirstRecord + 1));
        }
        OutputFile.WriteText(listPath, new JsonObject { ["Files"] = files } + "\n");
        WritePrivate(storedPath, SettingsConverter.ToStored(settings));
        return listPath;

        static JsonNode Copy(string path, int record) => new JsonObject
        {
            ["DestinationFilePath"] = $@"I:\wpccn{record}.bin",
            // nanoff looks for a relative path in its working folder, not beside the list.
            ["SourceFilePath"] = Path.GetFullPath(path),
        };
    }

    /// <summary>The checksum that a board prints for these settings when it boots.</summary>
    public static uint ChecksumOf(BoardSettings settings) =>
        BitConverter.ToUInt32(SettingsConverter.ToStored(settings).AsSpan(^sizeof(uint)));

    /// <summary>Writes the JSON form.</summary>
    public static void WriteJson(BoardSettings settings, string path) => WriteJson([(path, settings)]);

    /// <summary>Writes a cell's JSON files. None is replaced until all are ready, lest two keys be mixed.</summary>
    public static void WriteJson(IEnumerable<(string Path, BoardSettings Settings)> boards)
    {
        List<OutputFile> files = [];
        try
        {
            foreach ((string path, BoardSettings settings) in boards)
            {
                files.Add(new OutputFile(path, holdsSecret: true));
                files[^1].Stream.Write(Encoding.UTF8.GetBytes(SettingsConverter.ToJson(settings)));
                files[^1].Stream.Flush();
            }
            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Writes a network key alone, in hexadecimal.</summary>
    public static void WriteKey(byte[] key, string path) =>
        WritePrivate(path, Encoding.UTF8.GetBytes(Convert.ToHexStringLower(key) + "\n"));

    /// <summary>Says in one line, and without a secret, what a board with these settings does.</summary>
    public static string Describe(BoardSettings settings)
    {
        string station = settings.Role == Role.AccessPoint
            ? $"an AP for {settings.AccessPoint.MaxSources} sources and {settings.AccessPoint.MaxRelays} relays"
            : $"{settings.Role.ToString().ToLowerInvariant()} {settings.Node.Number}";
        string radio = settings.Radio switch
        {
            RadioKind.None => "no radio, so it idles",
            RadioKind.Rig => $"calls the rig at {RigSection.From(settings).Address}",
            _ => $"{settings.Radio} at {settings.FrequencyHz / 1e6} MHz",
        };
        string level = settings.GateActiveLow ? "low" : "high";
        string gate = settings.GatePin != BoardSettings.NoPin
            ? $"gate on GPIO {settings.GatePin}, active {level}, at most {settings.GateLimitUs / 1e6} s"
            : "no gate";
        string key = settings.Air.Key is null ? "no network key" : "has a network key";
        return $"{station}; {radio}; {gate}; {key}; checksum {ChecksumOf(settings):X8}";
    }

    private static void WritePrivate(string path, byte[] content)
    {
        using var file = new OutputFile(path, holdsSecret: true);
        file.Stream.Write(content);
        file.Commit();
    }
}
