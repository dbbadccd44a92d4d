using System;

namespace Wpccn.BenchBoard;

/// <summary>Random numbers that are the same on every runtime.</summary>
internal sealed class Draws
{
    private long _state;

    // The generator is linear, so neighbouring seeds would give related draws.
    public Draws(int seed)
    {
        _state = seed * 2654435761L % 0x7FFFFFFF;
        _state = 1 + _state * _state % 0x7FFFFFFE;
    }

    /// <summary>Park and Miller's generator, which needs nothing unsigned.</summary>
    public double Uniform() => (_state = _state * 48271 % 0x7FFFFFFF) / 2147483647.0;

    public double Normal(double variance) =>
        Math.Sqrt(-2 * variance * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());
}
