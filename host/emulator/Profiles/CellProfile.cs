using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// All that sets the two profiles apart in the emulator. This class is the paper's: ideal radios, and nodes
/// that are always running.
/// </summary>
internal class CellProfile
{
    /// <summary>Whether a node is off until a pulse has charged it.</summary>
    public virtual bool StartsEmpty => false;

    public static CellProfile Of(Scenario scenario) =>
        scenario.Boards is { } boards ? new BoardsProfile(scenario, boards)
        : scenario.Hardware is { } hardware ? new RealPartsProfile(hardware, scenario.IsTraced)
        : new CellProfile();

    public virtual AirSettings NewAir() => new();

    /// <summary>Adds the profile's part to the AP's settings and to the medium's laws.</summary>
    public virtual void Configure(AccessPointSettings ap, Physics physics)
    {
    }

    /// <summary>Adds the profile's part to a node's settings.</summary>
    public virtual void Configure(NodeSettings settings, ScenarioNode node)
    {
    }

    /// <summary>Gives a port its parts. The AP's has no node.</summary>
    public virtual void Equip(Port port, ScenarioNode? node)
    {
    }

    /// <summary>For how long a node can go without a block.</summary>
    public virtual double LongestRestS(ScenarioNode node) => double.PositiveInfinity;

    /// <summary>What tells a node's firmware of pulses and of its energy.</summary>
    public virtual IHarvester? SensorOf(Port port) => null;

    /// <summary>The gain of the AP's frames to a node. In the paper they take the power's path.</summary>
    public virtual double? FromApDb(double? downlinkDb, double? uplinkDb) => downlinkDb;

    /// <summary>Whether a node decodes the AP's frames over that gain.</summary>
    public virtual bool HearsAp(double? gainDb) => gainDb is not null;

    /// <summary>Whether a node's report is decoded over that gain.</summary>
    public virtual bool CarriesReport(double? gainDb) => gainDb is not null;

    /// <summary>Why a node has run empty; null in a profile in which none does.</summary>
    public virtual string? WhyEmpty(Supply supply) => null;
}
