using System.CommandLine;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary><c>--boot</c>: the way out for an AP whose boot counter is damaged or erased.</summary>
internal sealed class BootOption : Option<int?>
{
    private const int Most = 1_000_000_000;

    public BootOption() : base("--boot")
    {
        Description = "Set the AP's boot counter too. Give a number above any that it has used with this key.";
        HelpName = "N";
    }

    public int? In(ParseResult parsed) => parsed.InRange(this, SettingsOutput.LeastBoot, Most);
}
