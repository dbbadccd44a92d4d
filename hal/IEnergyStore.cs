namespace Wpccn.Hal;

/// <summary>What an ideal node keeps of its harvests, in a cell of the paper's profile.</summary>
/// <remarks>A node with real parts has a capacitor instead, which <see cref="IHarvester"/> reads.</remarks>
public interface IEnergyStore
{
    /// <summary>The energy that it holds.</summary>
    double LevelJ { get; }

    /// <summary>The most that it keeps from one block to the next.</summary>
    double LimitJ { get; }
}
