namespace Wpccn.Firmware;

/// <summary>
/// Is shown each setting in turn by a settings class's <c>Declare</c>, and answers with the value that it is to have.
/// Flash, the rig's Start message, the constructors' check, the JSON reader and the schema are each one such walk.
/// </summary>
/// <remarks>
/// A new setting takes the next free tag of its class, from 1 to 255. A tag is never reused and a default never
/// changes, since flash leaves out a tagged setting that has its default. The name is the field's. A file spells it in
/// camel case, and gives decibels where the name says <c>CentiDb</c>.
/// </remarks>
internal abstract class SettingsWalk
{
    /// <summary>In place of a tag: a setting of version 1, which is stored by its place in the order.</summary>
    public const int Untagged = 0;

    /// <summary>The value of an <see cref="Optional"/> setting that is not set.</summary>
    public const int None = -1;

    /// <summary>A whole number.</summary>
    public abstract int Whole(int tag, string name, int value, int min, int max);

    /// <summary>A finite number.</summary>
    public abstract double Real(int tag, string name, double value, double min, double max);

    /// <summary>A whole number from 0, or <see cref="None"/>, which a file gives by leaving it out.</summary>
    public virtual int Optional(int tag, string name, int value, int max) => Whole(tag, name, value, None, max);

    /// <summary>True or false.</summary>
    public virtual bool Flag(int tag, string name, bool value) => value;

    /// <summary>A member of an enum, from 0 to <paramref name="last"/>.</summary>
    public virtual int Choice(int tag, string name, int value, int last) => value;

    // The rest have no one spelling in JSON, so a section in host/settings gives each its key.

    /// <summary>Up to 254 bytes.</summary>
    public virtual byte[] Bytes(int tag, byte[] value, int maxCount) => value;

    /// <summary>A key for <see cref="SipHash"/>, or null.</summary>
    public virtual byte[]? Key(int tag, byte[]? value) => value;

    /// <summary>An untagged table of whole numbers.</summary>
    public virtual int[] Table(int[] values, int min, int max) => values;

    /// <summary>An untagged table of numbers from 0.</summary>
    public virtual double[] RealTable(double[] values, double max) => values;

    /// <summary>Whether to go on into an untagged part that may be absent.</summary>
    public virtual bool Enters(bool isPresent) => isPresent;
}
