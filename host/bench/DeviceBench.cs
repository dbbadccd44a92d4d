using System.Globalization;
using Mono.Cecil;
using Wpccn.BenchBoard;
using Wpccn.Nano;

namespace Wpccn.Bench;

/// <summary>Runs boards/apps/bench on nanoCLR and reads what it prints.</summary>
internal static class DeviceBench
{
    private static readonly TimeSpan Limit = TimeSpan.FromHours(1);

    public static IReadOnlyList<BenchRow> Run(List<Row> rows, Action starting, CancellationToken interrupt)
    {
        NanoTool.Clr.Find();
        DeviceProgram program = Compile(rows);
        starting();
        return Read(program.Run(Limit, interrupt), rows, interrupt);
    }

    /// <exception cref="NanoToolException">
    /// A row is missing, or its schedule is not the one that .NET computes.
    /// </exception>
    public static IReadOnlyList<BenchRow> Read(IReadOnlyList<string> lines, List<Row> rows, CancellationToken interrupt)
    {
        if (lines is not [.., string last] || !last.StartsWith(Program.Ending, StringComparison.Ordinal))
        {
            throw new NanoToolException("the benchmark stopped before its last line");
        }
        double turnUs = Number(last[Program.Ending.Length..]) / 1e6;
        return
        [
            .. rows.GroupBy(row => row.Sample)
                .SelectMany(sample => Quality.WithSpeedUps(ReadSample(lines, sample, turnUs, interrupt))),
        ];
    }

    private static DeviceProgram Compile(List<Row> rows)
    {
        string path = DeviceFolder.PathOf(typeof(Workload).Assembly.GetName().Name!);
        using var scratch = new ScratchFolder();
        using ModuleDefinition module = DeviceFolder.Read(path);
        module.GetType(typeof(Program).FullName).Methods.Single(method => method.Name == nameof(Program.Chosen))
            .Body.Instructions.Single(instruction => instruction.Operand is string)
            .Operand = string.Concat(rows.Select(row => "|" + row.Label));
        module.Write(path = scratch.PathOf(Path.GetFileName(path)));
        return DeviceProgram.Compile(path);
    }

    private static List<BenchRow> ReadSample(
        IReadOnlyList<string> lines, IEnumerable<Row> chosen, double turnUs, CancellationToken interrupt)
    {
        Quality? quality = null;
        var rows = new List<BenchRow>();
        foreach (var (workload, sample) in chosen)
        {
            string label = Program.Label(workload, sample);
            double[]? figures = lines.FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal))
                ?[label.Length..].Split(' ').Select(Number).ToArray();
            if (figures is not [var count, var mean, var worst, var lastTotalNs])
            {
                throw new NanoToolException($"the benchmark printed no figures for {label.TrimEnd()}");
            }
            BenchRow row = (quality ??= new Quality(sample, (int)count, interrupt)).Judge(workload);
            double hereNs = 1e9 * (workload.Result?.TotalS ?? 0);
            if (Math.Abs(lastTotalNs - hereNs) > 1 + 1e-6 * hereNs)
            {
                throw new NanoToolException($"{label}takes {lastTotalNs} ns on nanoCLR and {hereNs:0} ns on .NET");
            }
            rows.Add(row with { MeanTurns = mean, WorstTurns = worst, MeanUs = mean * turnUs });
        }
        return rows;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
