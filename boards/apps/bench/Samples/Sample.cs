using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>Networks of one size from the paper's model, in one regime of noise and power.</summary>
/// <remarks>A device has no files, so it draws them. The host draws the same ones to find their optima.</remarks>
internal class Sample
{
    public readonly int Sources;
    public readonly int Relays;
    public readonly int Count;
    public readonly int NoiseDbmPerHz;
    public readonly int MaxPowerUw;

    public Sample(int sources, int relays, int count, int noiseDbmPerHz, int maxPowerUw)
    {
        Sources = sources;
        Relays = relays;
        Count = count;
        NoiseDbmPerHz = noiseDbmPerHz;
        MaxPowerUw = maxPowerUw;
    }

    /// <summary>The radio's tables, or null for the paper profile.</summary>
    public virtual HardwareProfile? Hardware => null;

    public string Profile => Hardware == null ? "paper" : "hardware";

    /// <summary>What each node may keep between blocks.</summary>
    public virtual double StoreJ => 0;

    /// <summary>Three sizes: in four regimes that share their channels, with stores, and with real parts.</summary>
    public static Sample[] All()
    {
        int[] sources = { 5, 16, 32 }, relays = { 2, 4, 8 }, counts = { 200, 60, 20 };
        int[] noiseDbmPerHz = { -90, -90, -120, -150 }, maxPowerUw = { 10_000, 100, 10_000, 10_000 };

        // One block in 33 of a steady cell is a full one, and its row must have its share of those.
        int[] blocks = { 198, 66, 33 };
        var all = new Sample[sources.Length * (noiseDbmPerHz.Length + 2) + 1];
        int at = 0;
        for (int size = 0; size < sources.Length; size++)
        {
            for (int i = 0; i < noiseDbmPerHz.Length; i++)
            {
                all[at++] = new Sample(sources[size], relays[size], counts[size], noiseDbmPerHz[i], maxPowerUw[i]);
            }
            all[at++] = new StoredSample(sources[size], relays[size], counts[size]);
            all[at++] = new HardwareSample(sources[size], relays[size], blocks[size]);
        }
        all[at] = new DriverSample();
        return all;
    }

    /// <summary>The rows: the solvers, and in the paper's own regime the rest of the block too.</summary>
    public virtual Workload[] Workloads()
    {
        Workload[] solvers = Workload.Solvers(Sources, Relays);
        if (NoiseDbmPerHz != -90 || MaxPowerUw != 10_000) return solvers;
        Workload[] rest = BlockWorkload.Rows(Sources, Relays);
        var all = new Workload[solvers.Length + rest.Length];
        solvers.CopyTo(all, 0);
        rest.CopyTo(all, solvers.Length);
        return all;
    }

    /// <summary>Gives the first networks, which are the same every time.</summary>
    public virtual Network[] Networks(int count)
    {
        var networks = new Network[count];
        for (int index = 0; index < count; index++) networks[index] = Draw(index);
        return networks;
    }

    /// <summary>Gives the network of this number, with places and a channel of its own and empty stores.</summary>
    public Network Draw(int index)
    {
        var draws = new Draws(Sources * 1000 + index);
        return Draw(draws, draws);
    }

    /// <summary>A network with these places, on a channel with this fading; without any, on its mean channel.</summary>
    protected virtual Network Draw(Draws places, Draws? fading) =>
        // 4 W from the AP, of which a node harvests half. Relays stand 2 m out, and sources 3 to 4 m.
        Draw(places, fading, harvestW: 2, relayM: 2, innerM: 3, outerM: 4);

    protected Network Draw(Draws places, Draws? fading, double harvestW, double relayM, double innerM, double outerM)
    {
        var network = new Network(Sources, Relays)
        {
            SourceCount = Sources,
            RelayCount = Relays,
            BandwidthHz = 1e6,
            NoiseW = 1e6 * FromDb(NoiseDbmPerHz - 30),
            MaxPowerW = 1e-6 * MaxPowerUw,
        };
        double relayM2 = relayM * relayM, innerM2 = innerM * innerM;
        for (int relay = 0; relay < Relays; relay++)
        {
            network.HarvestW[Sources + relay] = harvestW * Gain(relayM2, fading);
            network.RelayGain[relay] = Gain(relayM2, fading);
        }
        for (int source = 0, link = 0; source < Sources; source++)
        {
            double squareM2 = innerM2 + (outerM * outerM - innerM2) * places.Uniform(), angle = places.Uniform();
            network.Bits[source] = 50;
            network.HarvestW[source] = harvestW * Gain(squareM2, fading);
            network.SourceGain[link++] = Gain(squareM2, fading);
            for (int relay = 0; relay < Relays; relay++)
            {
                double cosine = Math.Cos((angle - (relay + 0.5) / Relays) * Math.PI / 2);
                network.SourceGain[link++] =
                    Gain(squareM2 + relayM2 - 2 * relayM * Math.Sqrt(squareM2) * cosine, fading);
            }
        }
        return network;
    }

    /// <summary>Shadowing of variance 2 dB², and Rayleigh fading.</summary>
    protected virtual double Fade(Draws fading) => FromDb(fading.Normal(2)) * -Math.Log(fading.Uniform());

    protected static double FromDb(double db) => Math.Pow(10, db / 10);

    // 31.67 dB at 1 m, and an inverse square.
    private double Gain(double squareM2, Draws? fading) =>
        FromDb(-31.67) / squareM2 * (fading == null ? 1 : Fade(fading));
}
