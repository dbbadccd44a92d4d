using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>The paper's cells with stores of 100 µJ, at the levels that <c>bank</c> keeps them at.</summary>
/// <remarks>Each cell keeps its places, starts empty, and runs for a while before its blocks count.</remarks>
internal class StoredSample : Sample
{
    private const int WarmUpBlocks = 40;
    private const int BlocksPerCell = 20;

    public StoredSample(int sources, int relays, int count, int maxPowerUw = 10_000)
        : base(sources, relays, count, -90, maxPowerUw)
    {
    }

    public override double StoreJ => 100e-6;

    public override Workload[] Workloads() => new[] { Workload.Solver("bank", Algorithm.Bank, this) };

    public override Network[] Networks(int count)
    {
        var networks = new Network[count];
        Workload bank = Workload.Solver("bank", Algorithm.Bank, this);
        for (int cell = 0, index = 0; index < count; cell++)
        {
            double[] storedJ = new double[Sources + Relays];
            double[] meanHarvestW = Draw(Places(cell), null).HarvestW;
            for (int block = -WarmUpBlocks; block < BlocksPerCell && index < count; block++)
            {
                Network network = Block(cell, WarmUpBlocks + block);
                storedJ.CopyTo(network.StoredJ, 0);
                meanHarvestW.CopyTo(network.MeanHarvestW, 0);
                for (int node = 0; node < storedJ.Length; node++) network.StoreJ[node] = StoreJ;
                bank.Prepare(network);
                bank.Run();
                Carry(network, bank.Result!, storedJ);
                if (block >= 0) networks[index++] = network;
            }
        }
        return networks;
    }

    /// <summary>One block's channel in one cell.</summary>
    public Network Block(int cell, int block) => Draw(Places(cell), new Draws(1_000_000 + 1_000 * cell + block));

    /// <summary>What a node spends in a block.</summary>
    protected virtual double SpentJ(Schedule schedule, int node) => schedule.PowerW[node] * schedule.DurationS[node];

    private Draws Places(int cell) => new(Sources * 1000 + cell);

    private void Carry(Network network, Schedule schedule, double[] storedJ)
    {
        for (int node = 0; node < storedJ.Length; node++)
        {
            double leftJ = storedJ[node] + network.HarvestW[node] * schedule.HarvestS - SpentJ(schedule, node);
            storedJ[node] = leftJ < 0 ? 0 : leftJ < StoreJ ? leftJ : StoreJ;
        }
    }
}
