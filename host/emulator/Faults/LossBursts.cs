using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Gilbert's channel in the cell's time: spells of exponential length in which frames are lost.</summary>
internal sealed class LossBursts(BurstSpec bursts, SeededRandom random)
{
    private long _nowUs;
    private bool _isOn = random.Strikes(bursts.Share);

    /// <summary>Whether a burst takes the frame that ends now, from all its listeners.</summary>
    public bool Takes(long nowUs)
    {
        // The chain forgets its state at the sum of its two rates, however many spells have passed unseen.
        double kept = Math.Exp((_nowUs - nowUs) / 1e6 / (bursts.MeanS * (1 - bursts.Share)));
        _isOn = random.Strikes(bursts.Share + kept * ((_isOn ? 1 : 0) - bursts.Share));
        _nowUs = nowUs;
        return _isOn && random.Strikes(bursts.Loss);
    }
}
