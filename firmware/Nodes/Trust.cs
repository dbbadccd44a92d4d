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

    // A node that the beacons pass over this often in a row introduces itself again.
    private const int MostIgnored = 16;

    // After so many nonces without an echo a node reports in every second block, and after twice as many in every
    // fourth.
    private const int EagerTries = 8;

    public bool IsEstablished;

    /// <summary>What this block's report asks the AP to echo; 0 for nothing.</summary>
    public int Nonce;

    /// <summary>Whether the node left its last mini-slot empty.</summary>
    public bool HasHeldBack;

    public int Boot;
    public int Block;

    private readonly IEntropy _entropy;
    private bool _hasBlock;
    private int _ignored;
    private int _unechoed;

    public Trust(IEntropy entropy) => _entropy = entropy;

    /// <summary>
    /// Decides on an authentic frame that opens a block after a wait of <paramref name="waitedUs"/>.
    /// </summary>
    public bool Admits(int boot, int block, long waitedUs)
    {
        if (IsIn(boot, block)) return false;

        // Differences stay right when a counter wraps.
        if (IsEstablished && (boot == Boot ? block - Block : boot - Boot) < 0)
        {
            if (waitedUs < PatienceUs) return false;
            IsEstablished = false;
        }
        _hasBlock = true;
        Boot = boot;
        Block = block;
        Nonce = 0;
        if (!IsEstablished) Doubt();
        return true;
    }

    public bool IsIn(int boot, int block) => _hasBlock && boot == Boot && block == Block;

    /// <summary>Looks for this block's nonce among the echoes that name the node.</summary>
    public void Hear(BlockPlan plan)
    {
        if (plan.EchoCount > 0 && plan.EchoNonce[0] == Nonce) IsEstablished = true;
        if (IsEstablished) _unechoed = 0;
        else if (_unechoed < 2 * EagerTries) _unechoed++;
    }

    /// <summary>Obeys no beacon until one echoes a new nonce.</summary>
    public void Doubt()
    {
        IsEstablished = false;
        _ignored = 0;
        Nonce = _entropy.NextInt32();
        if (Nonce == 0) Nonce = 1;
    }

    public void NoteAnswered() => _ignored = 0;

    /// <returns>True if that was once too often.</returns>
    public bool NoteIgnored()
    {
        if (++_ignored < MostIgnored) return false;
        Doubt();
        return true;
    }

    /// <summary>
    /// Whether to leave this block's mini-slot empty. Two nodes with one number drown each other out for good, unless
    /// one that is never answered does so now and then. The other is then heard, and keeps the number.
    /// </summary>
    public bool HoldsBack() =>
        HasHeldBack = _unechoed >= EagerTries && (_entropy.NextInt32() & (_unechoed < 2 * EagerTries ? 1 : 3)) != 0;
}
