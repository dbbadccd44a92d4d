using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// A node's defence against replays: which sounding frames are fresh, and whether it may obey a beacon.
/// </summary>
/// <remarks>
/// A node that trusts the AP takes only blocks later than its last. One that has just started cannot tell old from
/// new, so it answers any sounding frame with a new nonce, and obeys a beacon only if that echoes it.
/// </remarks>
internal sealed class Trust
{
    /// <summary>After this long with nothing but old blocks, the AP has probably lost its boot counter.</summary>
    public const int PatienceUs = 120_000_000;

    public bool IsEstablished;

    /// <summary>What this block's report asks the AP to echo; 0 for nothing.</summary>
    public int Nonce;

    public int Boot;
    public int Block;

    private readonly IEntropy _entropy;
    private bool _hasBlock;

    public Trust(IEntropy entropy) => _entropy = entropy;

    /// <summary>
    /// Decides on an authentic sounding frame that comes after a wait of <paramref name="waitedUs"/>.
    /// </summary>
    public bool Admits(int boot, int block, long waitedUs)
    {
        if (_hasBlock && boot == Boot && block == Block) return false;

        // Differences stay right when a counter wraps.
        if (IsEstablished && (boot == Boot ? block - Block : boot - Boot) < 0)
        {
            if (waitedUs < PatienceUs) return false;
            IsEstablished = false;
        }
        _hasBlock = true;
        Boot = boot;
        Block = block;
        Nonce = IsEstablished ? 0 : _entropy.NextInt32();
        if (!IsEstablished && Nonce == 0) Nonce = 1;
        return true;
    }

    /// <summary>Looks for this block's nonce among the echoes that name the node.</summary>
    public void Hear(BlockPlan plan)
    {
        if (plan.EchoCount > 0 && plan.EchoNonce[0] == Nonce) IsEstablished = true;
    }
}
