namespace Wpccn.Nano;

/// <summary>The work of some device code, in turns of an empty loop on nanoCLR. It is the same on every run.</summary>
/// <param name="ByMethod">Each method's own turns, without those of the managed methods that it calls.</param>
public sealed record TurnProfile(IReadOnlyDictionary<string, double> ByMethod)
{
    /// <summary>The turns of all the methods.</summary>
    public double Turns => ByMethod.Values.Sum();
}
