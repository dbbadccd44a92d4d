using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>All that sets the paper's ideal cell apart from one of real parts, as the medium sees it.</summary>
internal abstract class Laws
{
    /// <summary>
    /// Whether nodes live on a capacitor: it pays for their radio's every state, and they stop when it runs empty.
    /// </summary>
    public abstract bool HasCapacitors { get; }

    /// <summary>What a radio needs from sleep to standby.</summary>
    public abstract int WakeUs { get; }

    public static Laws Of(Physics physics) =>
        physics.Hardware == null ? new IdealLaws(physics) : new RealLaws(physics.Hardware);

    public abstract bool HasRate(int rateBps);

    public abstract bool HasPower(int powerCentiDbm);

    /// <summary>Starts to charge a supply for a radio that is listening, in standby or asleep.</summary>
    public abstract void Draw(Supply supply, bool isAwake, bool listens);

    /// <summary>What sending a frame takes, beyond what the radio draws anyway.</summary>
    public abstract double SendW(RadioFrame frame, double radiatedW);

    public abstract bool Decodes(RadioFrame frame, double receivedDbm);
}
