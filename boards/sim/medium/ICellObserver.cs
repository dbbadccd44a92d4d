using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>Watches a cell, and may meddle with it.</summary>
public interface ICellObserver
{
    /// <summary>A frame has ended, and is about to reach its listeners. Its start is in the cell's own time.</summary>
    void Judged(Port sender, RadioFrame frame, Verdict verdict);

    /// <summary>One listener's copy of that frame, which may be altered.</summary>
    /// <returns>False to lose it.</returns>
    bool Passes(Port receiver, RadioFrame frame);

    /// <summary>A pulse has ended, which may have charged a node enough to start.</summary>
    void PulseEnded();

    /// <summary>A node's capacitor ran empty, and its station is about to go.</summary>
    void BrownedOut(Port port);
}
