using Wpccn.Chip;
using Wpccn.Medium;

namespace Wpccn.Tests.Hardware;

/// <summary>
/// Puts a chip model on the medium. Its driver's waits pass on the station's clock, and every pulse of the power
/// transmitter deafens it.
/// </summary>
internal sealed class ChipOnPort(Port port, Func<long> pulsedUs) : IModelTime
{
    private ChipModel? _chip;
    private long _seenUs;

    public long NowUs => port.Clock.NowUs;

    /// <param name="port">The chip's antenna and clock.</param>
    /// <param name="pulsedUs">How long the power transmitter has been on so far.</param>
    public static ChipModel Create(Port port, Func<long> pulsedUs)
    {
        var time = new ChipOnPort(port, pulsedUs);
        return time._chip = new ChipModel(port, time);
    }

    public void Spend(long us)
    {
        _chip!.IsDeaf |= pulsedUs() != _seenUs;
        _seenUs = pulsedUs();
        port.Clock.Spend(us);
    }
}
