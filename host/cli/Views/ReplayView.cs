using Spectre.Console;
using Wpccn.Emulator;
using static Wpccn.Cli.ScheduleView;

namespace Wpccn.Cli;

/// <summary>Counts how replayed blocks compare, in constant memory, and tells a person.</summary>
internal sealed class ReplayView
{
    private long _same, _different, _withoutInput, _withoutBeacon;
    private long _shorter, _equal, _longer, _servedOthers;
    private double _baselineS, _savedS;
    private ReplayedBlock? _mostSaved, _compared, _firstServingOthers;
    private bool _hasStores;

    public long Replayed { get; private set; }

    public static void WriteBlock(IAnsiConsole screen, ReplayedBlock block)
    {
        screen.MarkupLine($"[bold]Block {block.Block}[/]");
        if (block.Baseline is { } baseline)
        {
            ScheduleView.Write(screen, baseline);
            screen.WriteLine();
        }
        ScheduleView.Write(screen, block.Schedule);
        screen.WriteLine();
    }

    public void Add(RecordedBlock recorded, ReplayedBlock? block)
    {
        if (block is null) _withoutInput++;
        else if (block.Baseline is not null) AddComparison(block);
        else if (block.Same == true) _same++;
        else if (block.Same == false) _different++;
        else if (!recorded.IsFromConsole) _withoutBeacon++;
        if (block is not null) Replayed++;
        _hasStores |= recorded.Input?.Network.Sources.Any(source => source.StoreJ > 0) == true;
    }

    public void WriteSummary(TextWriter output)
    {
        output.WriteLine($"Replayed {Counted(Replayed, "block")}" + List(
            (_same, "the same as in the log"), (_different, "different"),
            (_withoutBeacon, "with no beacon to compare")));
        if (_withoutInput > 0) output.WriteLine($"Passed over {Counted(_withoutInput, "block")} with no input");
        if (_compared is not { Baseline: { } baseline }) return;

        output.WriteLine($"{_compared.Schedule.Algorithm} against {baseline.Algorithm}" + List(
            (_shorter, "shorter"), (_equal, "as long"), (_longer, "longer"), (_servedOthers, "serving other sources")));
        if (_firstServingOthers is { Block: var first } && Replayed > 1)
        {
            output.WriteLine($"The first to serve other sources is block {first}: --block {first} shows why");
        }
        if (_baselineS == 0) return;
        double changeS = Math.Round(Math.Abs(_savedS), 6);
        output.WriteLine($"It would have {(_savedS < 0 ? "added" : "saved")} {Time(changeS)} "
            + $"{(_savedS < 0 ? "to" : "of")} {Time(_baselineS)} ({100 * changeS / _baselineS:0.0#}%)"
            + (_servedOthers > 0 ? " in the blocks that serve the same sources" : ""));
        if (_mostSaved is { SavedS: { } mostS } && Replayed > 1)
        {
            output.WriteLine($"It saves most in block {_mostSaved.Block}: {Time(mostS)}");
        }
        if (_hasStores && (_compared.Schedule.Algorithm == "bank" || baseline.Algorithm == "bank"))
        {
            output.WriteLine("That leaves out the energy that bank draws from the stores or adds for later blocks. "
                + "To count it, compare whole runs");
        }
    }

    private static string List(params (long Count, string What)[] counts) =>
        string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{entry.Count:N0} {entry.What}"))
            is { Length: > 0 } list ? $": {list}" : "";

    private void AddComparison(ReplayedBlock block)
    {
        _compared = block;
        if (block.SavedS is not { } savedS)
        {
            _servedOthers++;
            _firstServingOthers ??= block;
            return;
        }
        _baselineS += block.Baseline!.TotalS;
        _savedS += savedS;
        if (savedS > 0) _shorter++;
        else if (savedS < 0) _longer++;
        else _equal++;
        if (savedS > (_mostSaved?.SavedS ?? 0)) _mostSaved = block;
    }
}
