using System.ComponentModel.DataAnnotations;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Settings;

/// <summary>What every station of a cell must agree on.</summary>
internal sealed class AirSection : Section<AirSettings>, IValidatableObject
{
    /// <summary>The network key, as 32 hexadecimal digits. Without one, frames carry no tag.</summary>
    public string? Key { get; set; }

    internal override void CopyFrom(AirSettings source)
    {
        base.CopyFrom(source);
        Key = source.Key is null ? null : Convert.ToHexStringLower(source.Key);
    }

    internal override void CopyTo(AirSettings target)
    {
        base.CopyTo(target);
        target.Key = Key is null ? null : Convert.FromHexString(Key);
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Key is null || (Key.Length == 2 * SettingsFields.KeyBytes && Key.All(char.IsAsciiHexDigit))) yield break;
        yield return new("must be 32 hexadecimal digits", [nameof(Key)]);
    }
}
