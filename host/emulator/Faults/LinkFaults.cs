using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Loses frames at each link's own rate, and adds a normal error to each signal strength read.</summary>
internal sealed class LinkFaults(double errorDb, Func<int, int, double>? loss, SeededRandom random)
{
    /// <summary>Whose frame is being handed to its listeners.</summary>
    public int Sender { get; set; }

    public bool Passes(Port receiver, RadioFrame frame)
    {
        if (errorDb > 0) frame.RssiCentiDbm += (int)Math.Round(100 * errorDb * random.NextGaussian());
        return loss is null || !random.Strikes(loss(Sender, receiver.Index));
    }
}
