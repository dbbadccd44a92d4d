namespace Wpccn.Gateway;

/// <summary>
/// One of the ways from an AP. It is opened first, so that a bad one is refused before a file is made.
/// </summary>
internal interface IInput : IDisposable
{
    /// <summary>Hands the hub what comes, until the input ends or <paramref name="stop"/> is set.</summary>
    /// <returns>False if it has said why its work is incomplete.</returns>
    bool Run(Hub hub, CancellationToken stop);
}
