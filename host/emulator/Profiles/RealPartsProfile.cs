using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>The hardware profile: a radio's tables, measured harvesters, capacitors, and clocks that drift.</summary>
internal class RealPartsProfile(HardwareSpec hardware, bool isTraced) : CellProfile
{
    public override bool StartsEmpty => true;

    private double ControlSensitivityDbm =>
        hardware.Radio.Rates.First(rate => rate.RateBps == hardware.ControlRateBps).SensitivityDbm;

    public override AirSettings NewAir() => hardware.ToAir();

    public override void Configure(AccessPointSettings ap, Physics physics)
    {
        ap.MinChargeUs = CellSetup.Microseconds(hardware.MinChargeS);
        ap.MaxChargeUs = CellSetup.Microseconds(hardware.MaxChargeS);
        ap.MaxOwnPowerCentiDbm = Decibel.FloorToCenti(hardware.MaxApPowerDbm);
        physics.Hardware = ap.Hardware = hardware.Radio.ToProfile();
        physics.RssiStepCentiDb = Decibel.FloorToCenti(hardware.RssiStepDb);
    }

    public override void Configure(NodeSettings settings, ScenarioNode node)
    {
        settings.CapacityUj = (int)((node.CapacityJ ?? hardware.CapacityJ) * 1e6);
        settings.CircuitW = node.CircuitW ?? hardware.CircuitW;
        settings.RssiOffsetCentiDb = Decibel.FloorToCenti(node.RssiCorrectionDb);
    }

    public override void Equip(Port port, ScenarioNode? node)
    {
        port.Clock.DriftPpm = port.Index % 2 == 0 ? hardware.DriftPpm : -hardware.DriftPpm;
        if (node is null) return;
        port.RssiOffsetCentiDb = Decibel.FloorToCenti(node.RssiOffsetDb);
        port.Supply.CapacityJ = node.CapacityJ ?? hardware.CapacityJ;
        port.Supply.CircuitW = node.CircuitW ?? hardware.CircuitW;
    }

    // A sleeping node may use a quarter of its capacitor, however rarely it has a reading.
    public override double LongestRestS(ScenarioNode node) =>
        StartsEmpty && (node.CircuitW ?? hardware.CircuitW) is > 0 and var drawW
            ? Math.Max(1, (node.CapacityJ ?? hardware.CapacityJ) / 4 / drawW)
            : double.PositiveInfinity;

    public override IHarvester SensorOf(Port port) => port.Supply;

    // With real parts the AP's frames take the data's path, backwards. A trace has measured that direction.
    public override double? FromApDb(double? downlinkDb, double? uplinkDb) => isTraced ? downlinkDb : uplinkDb;

    public override bool HearsAp(double? gainDb) =>
        hardware.Radio.Powers.Last(power => power.PowerDbm <= hardware.MaxApPowerDbm).PowerDbm + gainDb
            >= ControlSensitivityDbm;

    public override bool CarriesReport(double? gainDb) => hardware.ControlPowerDbm + gainDb >= ControlSensitivityDbm;

    // A node that a single longest charge fills, and that still runs empty, lacks room and not power.
    public override string? WhyEmpty(Supply supply) =>
        (supply.HarvestW - supply.CircuitW) * hardware.MaxChargeS >= supply.CapacityJ
            ? ScheduleSpec.CapacitorTooSmall
            : ScheduleSpec.TooLittlePower;
}
