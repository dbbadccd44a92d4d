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
    /// <summary>Writes the form in flash, and the list that tells nanoff to put both copies of it on a board.</summary>
    /// <returns>The list's path.</returns>
    public static string WriteForBoard(BoardSettings settings, string folder, string sourcePath)
    {
        OutputFolder.Make(folder);
        string storedPath = Path.Combine(folder, "settings.bin"), listPath = Path.Combine(folder, "deploy.json");
        OutputFile.CheckDistinct(storedPath, sourcePath);
        OutputFile.CheckDistinct(listPath, sourcePath);
        JsonObject Copy(int record) => new()
        {
            ["DestinationFilePath"] = $@"I:\wpccn{record}.bin",
            // nanoff looks for a relative path in its working folder, not beside the list.
            ["SourceFilePath"] = Path.GetFullPath(storedPath),
        };
        var list = new JsonObject { ["Files"] = new JsonArray(Copy(0), Copy(1)) };
        OutputFile.WriteText(listPath, list + "\n");
        WritePrivate(storedPath, SettingsConverter.ToStored(settings));
        return listPath;
    }

    /// <summary>Writes the JSON form.</summary>
    public static void WriteJson(BoardSettings settings, string path) =>
        WritePrivate(path, Encoding.UTF8.GetBytes(SettingsConverter.ToJson(settings)));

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
        uint checksum = BitConverter.ToUInt32(SettingsConverter.ToStored(settings).AsSpan(^sizeof(uint)));
        return $"{station}; {radio}; {gate}; {key}; checksum {checksum:X8}";
    }

    private static void WritePrivate(string path, byte[] content)
    {
        using var file = new OutputFile(path, holdsSecret: true);
        file.Stream.Write(content);
        file.Commit();
    }
}
