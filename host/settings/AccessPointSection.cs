using System.ComponentModel.DataAnnotations;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Settings;

/// <summary>How an AP runs its cell.</summary>
internal sealed class AccessPointSection : Section<AccessPointSettings>, IValidatableObject
{
    private static readonly AccessPointSettings Defaults = new();

    /// <summary>Sources that have a report slot from the start. By default 5, or all that there is room for.</summary>
    public int? Sources { get; set; }

    /// <summary>Relays that have a report slot from the start. By default 2, or all that there is room for.</summary>
    public int? Relays { get; set; }

    /// <summary>The name of a device solver.</summary>
    [AllowedValues(
        "rstma-maxeh", "rstma", "or-maxeh", "or-powmu", "sweep", "bank",
        ErrorMessage = "a board runs rstma-maxeh, rstma, or-maxeh, or-powmu, sweep or bank")]
    public string Algorithm { get; set => field = value.ToLowerInvariant(); } =
        SolverCatalog.NameOf(Defaults.Algorithm);

    /// <summary>The nodes' radio. Without it the AP uses the paper profile; an empty object is an SX1262.</summary>
    public RadioSpec? Hardware { get; set; }

    internal override void CopyFrom(AccessPointSettings source)
    {
        base.CopyFrom(source);
        (Sources, Relays, Algorithm) = (source.Sources, source.Relays, SolverCatalog.NameOf(source.Algorithm));
        Hardware = source.Hardware is null ? null : RadioSpec.From(source.Hardware);
    }

    internal override void CopyTo(AccessPointSettings target)
    {
        base.CopyTo(target);
        target.Sources = Sources ?? Math.Min(Defaults.Sources, target.MaxSources);
        target.Relays = Relays ?? Math.Min(Defaults.Relays, target.MaxRelays);
        target.Algorithm = SolverCatalog.DeviceAlgorithm(Algorithm)!.Value;
        target.Hardware = Hardware?.ToProfile();
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        var ap = new AccessPointSettings();
        base.CopyTo(ap);
        if (Sources > ap.MaxSources) yield return new("exceeds maxSources", [nameof(Sources)]);
        if (Relays > ap.MaxRelays) yield return new("exceeds maxRelays", [nameof(Relays)]);
        if (ap.MinChargeUs > ap.MaxChargeUs) yield return new("exceeds maxChargeUs", [nameof(ap.MinChargeUs)]);
        if (ap.MinChargeUs > 0 || ap.MaxChargeUs == 0) yield break;
        yield return new("needs a minChargeUs", [nameof(ap.MaxChargeUs)]);
    }
}
