using Wpccn.Hal;

namespace Wpccn.Rig;

/// <summary>What an AP did in one block, apart from the frames that it sent.</summary>
internal sealed class Conduct
{
    private readonly List<(int RateBps, long FromUs, long UntilUs)> _listened = [];

    /// <summary>Each pulse's length. Only the twin knows its kind, which the link does not carry.</summary>
    public List<(int DurationUs, PulseKind? Kind)> Pulses { get; } = [];

    /// <summary>Each payload's source and sequence number.</summary>
    public List<(int Source, int Sequence)> Delivered { get; } = [];

    /// <summary>Each frame that it took, and how many it had sent by then.</summary>
    public List<(RadioFrame Frame, int SentBefore)> Heard { get; } = [];

    public int Sent { get; set; }

    /// <summary>The real time of the longest step, which is the one that solves.</summary>
    public long SolveUs { get; set; }

    public bool Listens => _listened is [.., { UntilUs: long.MaxValue }];

    /// <summary>Notes that the radio listens at a rate from now on, or with null that it does not.</summary>
    public void Listen(int? rateBps, long nowUs)
    {
        if (Listens) _listened[^1] = _listened[^1] with { UntilUs = nowUs };
        if (rateBps is { } rate) _listened.Add((rate, nowUs, long.MaxValue));
    }

    public bool Listened(int rateBps, double atUs) =>
        _listened.Any(span => span.RateBps == rateBps && span.FromUs <= atUs && atUs <= span.UntilUs);
}
