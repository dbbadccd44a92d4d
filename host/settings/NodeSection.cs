using System.ComponentModel.DataAnnotations;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Settings;

/// <summary>What is particular to one source or relay.</summary>
internal sealed class NodeSection : Section<NodeSettings>, IValidatableObject
{
    /// <summary>The harvester's constant efficiency, by default 0.5.</summary>
    [Range(0.0, 1)]
    public double? Efficiency { get; set; }

    /// <summary>The harvester's measured curve, in place of a constant efficiency.</summary>
    public HarvesterSpec? Harvester { get; set; }

    internal override void CopyFrom(NodeSettings source)
    {
        base.CopyFrom(source);
        Efficiency = source.HarvesterInputCentiDbm.Length == 0 ? source.HarvesterEfficiency[0] : null;
        Harvester = source.HarvesterInputCentiDbm.Length == 0 ? null : new HarvesterSpec
        {
            InputDbm = [.. source.HarvesterInputCentiDbm.Select(centiDbm => centiDbm / 100.0)],
            Efficiency = source.HarvesterEfficiency,
        };
    }

    internal override void CopyTo(NodeSettings target)
    {
        base.CopyTo(target);
        if (Efficiency is { } constant) target.HarvesterEfficiency = [constant];
        if (Harvester is null) return;
        target.HarvesterInputCentiDbm = [.. Harvester.ForBoard.Table.InputDbm.Select(Decibel.CeilingToCenti)];
        target.HarvesterEfficiency = [.. Harvester.ForBoard.Table.Efficiency];
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Efficiency is not null && Harvester is not null) yield return new("has efficiency and harvester; keep one");
    }
}
