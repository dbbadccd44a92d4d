using System.ComponentModel.DataAnnotations;
using System.Reflection;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Tests.Boards;

/// <summary>Files and boards each state the ranges of a radio's parts, and must agree.</summary>
public sealed class RadioRangeTests
{
    [Fact]
    public void FilesAndBoardsAllowTheSameValues()
    {
        var paper = new Ranges();
        var hardware = new Ranges();
        new AccessPointSettings().Declare(paper);
        new AccessPointSettings { Hardware = new() }.Declare(hardware);

        Assert.Equal(
            typeof(RadioSpec).GetProperties().Where(key => key.IsDefined(typeof(RangeAttribute)))
                .ToDictionary(key => key.Name, RangeOf),
            hardware.Named.Except(paper.Named).ToDictionary());
        Assert.Equal(
            [
                RangeOf<RateSpec>(nameof(RateSpec.RateBps)),
                InCenti(RangeOf<RateSpec>(nameof(RateSpec.SensitivityDbm))),
                InCenti(RangeOf<PowerSpec>(nameof(PowerSpec.PowerDbm))),

                // A board also takes a draw of 0, which a file must not give.
                RangeOf<PowerSpec>(nameof(PowerSpec.DrawW)) with { Min = 0 },
            ],
            hardware.Tables);
    }

    private static (double Min, double Max) InCenti((double Min, double Max) db) => (100 * db.Min, 100 * db.Max);

    private static (double Min, double Max) RangeOf<T>(string key) => RangeOf(typeof(T).GetProperty(key)!);

    private static (double Min, double Max) RangeOf(PropertyInfo key)
    {
        RangeAttribute range = key.GetCustomAttribute<RangeAttribute>()!;
        return (Convert.ToDouble(range.Minimum, null), Convert.ToDouble(range.Maximum, null));
    }

    private sealed class Ranges : SettingsWalk
    {
        public Dictionary<string, (double Min, double Max)> Named { get; } = [];

        public List<(double Min, double Max)> Tables { get; } = [];

        public override int Whole(int tag, string name, int value, int min, int max) =>
            (int)Real(tag, name, value, min, max);

        public override double Real(int tag, string name, double value, double min, double max)
        {
            Named[name.Replace("CentiDb", "Db")] = name.Contains("CentiDb") ? (min / 100, max / 100) : (min, max);
            return value;
        }

        public override int[] Table(int[] values, int min, int max)
        {
            Tables.Add((min, max));
            return values;
        }

        public override double[] RealTable(double[] values, double max)
        {
            Tables.Add((0, max));
            return values;
        }
    }
}
