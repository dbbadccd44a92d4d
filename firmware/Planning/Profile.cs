using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// All that sets the two profiles apart on an AP. This class is the paper's: any rate and power, and a slot that costs
/// only what it radiates.
/// </summary>
internal class Profile
{
    /// <summary>The radio that plans are made for; null in the paper's profile.</summary>
    public virtual HardwareProfile? Hardware => null;

    /// <summary>Whether a node's capacitor limits what it can spend.</summary>
    public virtual bool HasCapacitors => false;

    public static Profile Of(HardwareProfile? hardware) =>
        hardware == null ? new Profile() : new RadioProfile(hardware);

    public virtual IScheduler CreateScheduler(AccessPointSettings settings) =>
        Schedulers.Create(settings.Algorithm, settings.MaxSources, settings.MaxRelays);

    /// <summary>Whether an AP keeps track of what its nodes hold. Ideal nodes can tell it in version 2.</summary>
    public virtual bool KeepsEnergy(AirSettings air, AccessPointSettings settings) => air.Version > 1;

    /// <summary>The power of the AP's frames.</summary>
    public virtual int ApPowerCentiDbm(AirSettings air, AccessPointSettings settings) => air.ControlPowerCentiDbm;

    /// <summary>
    /// Fills the fields of the network that only this profile reads. A steady block that <paramref name="follows"/>
    /// another can leave those that only a full round changes.
    /// </summary>
    public virtual void Load(BlockInput input, Network network, bool follows)
    {
    }

    /// <summary>
    /// Where rounding starts the harvest. Here it is one power step, 0.23%, under the solver's, and grows to what the
    /// slots need: only the few links near their limit then take any work. Whole ticks can shrink a short harvest by
    /// far more. A harvest that may be meant for the stores is left as it is.
    /// </summary>
    public virtual double LeastHarvestUs(double solvedUs, bool keepsEnergy) =>
        keepsEnergy ? solvedUs : solvedUs * (solvedUs < Rounding.ShortUs ? 0 : 0.9977);

    /// <summary>The energy that a source's data takes over a link, however slowly it is sent.</summary>
    public virtual double LeastEnergyJ(Network network, int source, double gain, int rateBps) =>
        network.Bits[source] * (1e-6 * Rounding.BitUs) * network.NoiseW / (network.BandwidthHz * gain);
}
