namespace Wpccn.Model;

/// <summary>A placement's channel as time passes, with the scenario's <see cref="ChannelSpec.CoherenceS"/>.</summary>
/// <remarks>
/// A link is three normal variables: its shadowing, and the two parts of its scattered field. Each is a Gauss-Markov
/// process, so at any one time the gains have the distribution of <see cref="Placement.DrawNetwork"/>.
/// </remarks>
public sealed class ChannelProcess(Placement placement, SeededRandom random)
{
    private readonly List<double> _normals = [];
    private double _timeS;

    /// <summary>The channel at a time of the cell. Without a coherence time, each call draws it anew.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is earlier than that of the last call.</exception>
    public NetworkSpec At(double timeS)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(timeS, _timeS);
        ChannelSpec channel = placement.Channel;
        if (channel.CoherenceS == 0) return placement.DrawNetwork(random);

        double kept = Math.Exp((_timeS - timeS) / channel.CoherenceS), renewed = Math.Sqrt(1 - kept * kept);
        _timeS = timeS;
        int next = 0;
        return placement.Network(distanceM => channel.GainDb(distanceM, Step(), channel.FadeOf(Step(), Step())));

        double Step()
        {
            double fresh = random.NextGaussian();
            if (next == _normals.Count) _normals.Add(fresh);
            else _normals[next] = kept * _normals[next] + renewed * fresh;
            return _normals[next++];
        }
    }
}
