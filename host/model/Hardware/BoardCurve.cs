using System.Runtime.CompilerServices;

namespace Wpccn.Model;

/// <summary>A harvester's curve as a table that fits a board, and never promises more than the curve gives.</summary>
/// <param name="Table">The curve itself, if that fits.</param>
/// <param name="Notice">What was done to the curve and what that costs; null if nothing was.</param>
internal sealed record BoardCurve(HarvesterSpec Table, string? Notice)
{
    public const int MostPoints = 64;

    // The span over which a model is tabulated.
    private const int LeastCentiDbm = -8_000, MostCentiDbm = 6_000;

    // Errors count as shares of the efficiency, but below this share of the peak they are not worth a point.
    private const double FaintShare = 0.01;

    private static readonly ConditionalWeakTable<HarvesterSpec, BoardCurve> Known = [];

    public static BoardCurve Of(HarvesterSpec curve) => curve is { Logistic: null, InputDbm.Count: <= MostPoints }
        ? new BoardCurve(curve, null)
        : Known.GetValue(curve, Thin);

    // A board looks up whole steps of 0.01 dB, so those are the inputs at which the table must hold.
    private static BoardCurve Thin(HarvesterSpec curve)
    {
        bool isModel = curve.Logistic is not null;
        int first = isModel ? LeastCentiDbm : Decibel.CeilingToCenti(curve.InputDbm[0]);
        int last = isModel ? MostCentiDbm : Decibel.CeilingToCenti(curve.InputDbm[^1]);
        double[] truth = [.. Enumerable.Range(first, last - first + 1).Select(centi => curve.At(centi / 100.0))];

        // A table stays level past its end, where a saturated model's efficiency goes on falling.
        if (isModel) truth[^1] = 0;
        List<int> knots = ChooseKnots(truth);
        double[] shares = [1, .. knots.Zip(knots.Skip(1), (from, to) => ShareThatFitsUnder(truth, from, to)), 1];
        var table = new HarvesterSpec
        {
            InputDbm = [.. knots.Select(knot => (first + knot) / 100.0)],
            Efficiency = [.. knots.Select((knot, i) => truth[knot] * Math.Min(shares[i], shares[i + 1]))],
        };
        double worstLoss = truth.Select((efficiency, i) => efficiency - table.At((first + i) / 100.0)).Max();
        string what = isModel ? "the logistic model" : $"a curve of {curve.InputDbm.Count:N0} points";
        return new BoardCurve(table, $"for a board, {what} is thinned to {knots.Count} points, "
            + $"whose efficiency is never above it and at most {worstLoss:g2} below");
    }

    /// <summary>Adds a point where the chords are furthest from the curve, until the table is full.</summary>
    private static List<int> ChooseKnots(double[] truth)
    {
        double faint = Math.Max(FaintShare * truth.Max(), double.Epsilon);
        List<int> knots = [0, truth.Length - 1];
        while (knots.Count < MostPoints)
        {
            (double Error, int Step, int Place) worst = (1e-12, 0, 0);
            for (int place = 1; place < knots.Count; place++)
            {
                for (int step = knots[place - 1] + 1; step < knots[place]; step++)
                {
                    double chord = Chord(truth, knots[place - 1], knots[place], step);
                    double error = Math.Abs(chord - truth[step]) / Math.Max(truth[step], faint);
                    if (error > worst.Error) worst = (error, step, place);
                }
            }
            if (worst.Place == 0) break;
            knots.Insert(worst.Place, worst.Step);
        }
        return knots;
    }

    private static double ShareThatFitsUnder(double[] truth, int from, int to) =>
        Enumerable.Range(from, to - from).Min(step =>
            Chord(truth, from, to, step) is var chord && chord > truth[step] ? truth[step] / chord : 1);

    private static double Chord(double[] truth, int from, int to, int step) =>
        double.Lerp(truth[from], truth[to], (double)(step - from) / (to - from));
}
