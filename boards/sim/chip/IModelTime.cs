using Wpccn.Hal;

namespace Wpccn.Chip;

/// <summary>A virtual clock on which a chip and its host can take time.</summary>
internal interface IModelTime : IClock
{
    void Spend(long us);
}
