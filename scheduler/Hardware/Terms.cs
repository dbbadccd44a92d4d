namespace Wpccn.Scheduler;

/// <summary>What each node may spend on its slot in this block, and what that costs.</summary>
internal sealed class Terms
{
    /// <summary>Smaller harvests count as none, which keeps every quotient finite.</summary>
    public const double FaintW = 1e-30;

    /// <summary>What it holds beyond its reserve; negative if it holds less.</summary>
    public readonly double[] SpareJ;

    /// <summary>The most that its slot may take. For a node that harvests nothing, no more than its spare.</summary>
    public readonly double[] LimitJ;

    /// <summary>What a joule is worth to it, apart from any wait for that joule.</summary>
    public readonly double[] SecondsPerJ;

    public Terms(int nodes)
    {
        SpareJ = new double[nodes];
        LimitJ = new double[nodes];
        SecondsPerJ = new double[nodes];
    }
}
