using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>What the cell and its nodes are called.</summary>
internal sealed class CellNames(string cell = "cell", Scenario? scenario = null)
{
    public string Cell => cell;

    /// <summary>The addresses of the scenario's nodes, which are expected even if they are never heard.</summary>
    public IEnumerable<int> Expected =>
        Enumerable.Range(1, Math.Min(scenario?.SourceCount ?? 0, Address.MaxSources)).Concat(
            Enumerable.Range(Address.RelayBase + 1, Math.Min(scenario?.RelayCount ?? 0, Address.MaxRelays)));

    public static bool IsNode(int address) => address
        is (> 0 and <= Address.MaxSources) or (> Address.RelayBase and <= Address.RelayBase + Address.MaxRelays);

    public static string IdOf(int address) => Sniffer.NameOf(address);

    /// <summary>Text from outside, without the characters that would steer a terminal or end a line.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    public string NameOf(int address)
    {
        ScenarioNode? node = address > Address.RelayBase
            ? scenario?.Relays?.ElementAtOrDefault(address - Address.RelayBase - 1)
            : scenario?.Sources?.ElementAtOrDefault(address - 1);
        return string.IsNullOrEmpty(node?.Name) ? IdOf(address) : node.Name;
    }
}
