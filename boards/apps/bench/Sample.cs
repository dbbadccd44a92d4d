using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>Networks of one size from the paper's model, in one regime of noise and power.</summary>
/// <remarks>A device has no files, so it draws them. The host draws the same ones to find their optima.</remarks>
internal sealed class Sample
{
    public readonly int Sources;
    public readonly int Relays;
    public readonly int Count;
    public readonly int NoiseDbmPerHz;
    public readonly int MaxPowerUw;

    private long _random;

    public Sample(int sources, int relays, int count, int noiseDbmPerHz, int maxPowerUw)
    {
        Sources = sources;
        Relays = relays;
        Count = count;
        NoiseDbmPerHz = noiseDbmPerHz;
        MaxPowerUw = maxPowerUw;
    }

    /// <summary>Three sizes in four regimes. The regimes of one size share their channels.</summary>
    public static Sample[] All()
    {
        int[] sources = { 5, 16, 32 }, relays = { 2, 4, 8 }, counts = { 200, 60, 20 };
        int[] noiseDbmPerHz = { -90, -90, -120, -150 }, maxPowerUw = { 10_000, 100, 10_000, 10_000 };
        var all = new Sample[sources.Length * noiseDbmPerHz.Length];
        for (int i = 0; i < all.Length; i++)
        {
            int size = i / noiseDbmPerHz.Length, regime = i % noiseDbmPerHz.Length;
            all[i] = new Sample(sources[size], relays[size], counts[size], noiseDbmPerHz[regime], maxPowerUw[regime]);
        }
        return all;
    }

    /// <summary>Gives the network of this number, which is the same every time.</summary>
    public Network Draw(int index)
    {
        // The generator is linear, so neighbouring seeds would give related networks.
        _random = (Sources * 1000 + index) * 2654435761L % 0x7FFFFFFF;
        _random = 1 + _random * _random % 0x7FFFFFFE;
        var network = new Network(Sources, Relays)
        {
            SourceCount = Sources,
            RelayCount = Relays,
            BandwidthHz = 1e6,
            NoiseW = 1e6 * FromDb(NoiseDbmPerHz - 30),
            MaxPowerW = 1e-6 * MaxPowerUw,
        };
        // 4 W from the AP, of which a node harvests half. Relays stand 2 m out, and sources 3 to 4 m.
        for (int relay = 0; relay < Relays; relay++)
        {
            network.HarvestW[Sources + relay] = 2 * Gain(4);
            network.RelayGain[relay] = Gain(4);
        }
        for (int source = 0, link = 0; source < Sources; source++)
        {
            double squareM2 = 9 + 7 * Uniform(), angle = Uniform();
            network.Bits[source] = 50;
            network.HarvestW[source] = 2 * Gain(squareM2);
            network.SourceGain[link++] = Gain(squareM2);
            for (int relay = 0; relay < Relays; relay++)
            {
                double cosine = Math.Cos((angle - (relay + 0.5) / Relays) * Math.PI / 2);
                network.SourceGain[link++] = Gain(squareM2 + 4 - 4 * Math.Sqrt(squareM2) * cosine);
            }
        }
        return network;
    }

    private static double FromDb(double db) => Math.Pow(10, db / 10);

    // 31.67 dB at 1 m and an inverse square, shadowing of variance 2 dB², and Rayleigh fading.
    private double Gain(double squareM2)
    {
        double shadowDb = Math.Sqrt(-4 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());
        return FromDb(shadowDb - 31.67) / squareM2 * -Math.Log(Uniform());
    }

    // Park and Miller's generator, which needs nothing unsigned.
    private double Uniform() => (_random = _random * 48271 % 0x7FFFFFFF) / 2147483647.0;
}
