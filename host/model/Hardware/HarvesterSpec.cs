using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Wpccn.Model;

/// <summary>
/// A harvester's efficiency against its input: the logistic model, or a table, which is interpolated, is 0 below its
/// first point and level above its last.
/// </summary>
public sealed record HarvesterSpec : IValidatableObject
{
    private const int MostPoints = 10_000;

    /// <summary>Starts with an empty table, which is all that the logistic model needs.</summary>
    [SetsRequiredMembers]
    public HarvesterSpec() => (InputDbm, Efficiency) = ([], []);

    /// <summary>A Powercast P2110B at 915 MHz, as measured for the AMBIENT-6G project's harvester data set.</summary>
    internal static HarvesterSpec P2110B { get; } = new()
    {
        InputDbm = [-10, -6, -4, 0, 5],
        Efficiency = [0.003, 0.005, 0.09, 0.31, 0.56],
    };

    /// <summary>The inputs, rising.</summary>
    [MaxLength(MostPoints)]
    public required IReadOnlyList<double> InputDbm { get; init; }

    /// <summary>The efficiency at each input, from 0 to 1.</summary>
    [MaxLength(MostPoints)]
    public required IReadOnlyList<double> Efficiency { get; init; }

    /// <summary>The logistic model, in place of a table.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LogisticSpec? Logistic { get; init; }

    /// <summary>The table that a node's firmware holds for this curve.</summary>
    internal BoardCurve ForBoard => BoardCurve.Of(this);

    /// <summary>The efficiency at an input.</summary>
    public double At(double inputDbm)
    {
        if (Logistic is not null) return Logistic.EfficiencyAt(Decibel.ToWatts(inputDbm));
        int above = 0;
        for (int end = InputDbm.Count; above < end;)
        {
            int middle = (above + end) / 2;
            if (InputDbm[middle] <= inputDbm) above = middle + 1;
            else end = middle;
        }
        if (above == 0) return 0;
        if (above == InputDbm.Count) return Efficiency[^1];
        double share = (inputDbm - InputDbm[above - 1]) / (InputDbm[above] - InputDbm[above - 1]);
        return double.Lerp(Efficiency[above - 1], Efficiency[above], share);
    }

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Logistic is null == (InputDbm.Count == 0))
        {
            yield return new("expected either inputDbm and efficiency, or logistic");
        }
        if (InputDbm.Any(dbm => Math.Abs(dbm) > 200) || !RadioSpec.Rises(InputDbm.Select(Decibel.CeilingToCenti)))
        {
            yield return new("the inputs must rise, from -200 to 200 dBm", [nameof(InputDbm)]);
        }
        if (Efficiency.Count != InputDbm.Count || Efficiency.Any(share => share is < 0 or > 1))
        {
            yield return new(
                $"expected {InputDbm.Count} numbers from 0 to 1, one for each input", [nameof(Efficiency)]);
        }
    }
}
