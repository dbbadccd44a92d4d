namespace Wpccn.Medium;

/// <summary>What the medium made of a frame.</summary>
public enum Verdict
{
    /// <summary>It was sent whole, and reached the listeners that were in range, if any.</summary>
    Sent,

    /// <summary>Its receiver listened, but the channel was too weak for its rate.</summary>
    TooWeak,

    /// <summary>It shared the air with another frame or with a pulse of the power transmitter.</summary>
    Overlap,

    /// <summary>Its sender ran out of energy.</summary>
    OutOfEnergy,

    /// <summary>It was stronger than a node may radiate.</summary>
    OverPower,
}
