namespace Wpccn.Scheduler;

/// <summary>
/// One sender and its receiver. Times are in units of ln 2 / bandwidth, and all but a slot are per bit.
/// </summary>
/// <remarks>
/// Searches read these fields, and change them only through <see cref="Aim"/> and <see cref="PaperTiming"/>.
/// </remarks>
internal sealed class Link
{
    /// <summary>
    /// Stands for "never". It is finite, so that no bits times it is 0, and any load times it still fits.
    /// </summary>
    public const double Never = 1e290;

    /// <summary>
    /// Harvested power times gain, in watts, below which a link counts as missing. Nothing then overflows.
    /// </summary>
    public const double FaintW = 1e-80;

    /// <summary>An SNR below which a link counts as missing. Its time per bit is then far under Never.</summary>
    public const double FaintSnr = 1e-210;

    /// <summary>What it carries; 0 if it is not in use.</summary>
    public double Bits;

    /// <summary>The SNR at a power equal to the harvested one.</summary>
    public double Gamma;

    /// <summary>Its time at full power.</summary>
    public double FullTime;

    /// <summary>The harvest that pays for full power.</summary>
    public double FullHarvest;

    /// <summary>
    /// The harvest that it would choose on its own. A source's stays at FullHarvest until it matters.
    /// </summary>
    public double OwnHarvest;

    /// <summary>Its time at the harvest last measured.</summary>
    public double Time;

    /// <summary>
    /// What one more bit would add to its slot at that harvest: <see cref="Time"/>, or more if energy binds.
    /// </summary>
    public double Price;

    /// <summary>Points it at a receiver.</summary>
    public void Aim(double gamma, double fullTime, double fullHarvest, double ownHarvest)
    {
        Gamma = gamma;
        FullTime = fullTime;
        FullHarvest = fullHarvest;
        OwnHarvest = ownHarvest;
    }

    /// <summary>The time per bit of a load, after a harvest of at least <c>bits * OwnHarvest</c>.</summary>
    public double TimeAt(double bits, double harvest)
    {
        if (harvest >= bits * FullHarvest) return FullTime;
        double time = Rates.TimeAtEnergy(harvest / bits * Gamma);
        return time > FullTime ? time : FullTime;
    }
}
