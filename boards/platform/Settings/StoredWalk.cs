using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>Reads or writes settings in their stored form: one pass for the untagged, and one for the tagged.</summary>
/// <remarks>
/// An element is a byte each for the section, the tag and the value's length, and then the value. A setting that has
/// its default has no element.
/// </remarks>
internal sealed class StoredWalk : SettingsWalk
{
    private const int MaxEntries = 64;
    private const int HeaderBytes = 3;
    private const int LengthAt = 2;

    private readonly Codec _codec;
    private Codec? _defaults;
    private int _section;
    private int _taggedAt = -1;
    private int _elementAt;

    public StoredWalk(Codec codec) => _codec = codec;

    /// <summary>Whether there was any element.</summary>
    public bool HasTagged { get; private set; }

    /// <summary>The elements read that no setting asked for.</summary>
    public int UnknownCount { get; private set; }

    private bool InTaggedPass => _taggedAt >= 0;

    public StoredWalk In(int section)
    {
        _section = section;
        return this;
    }

    /// <summary>Starts the second pass. An element that <paramref name="defaults"/> holds is not written.</summary>
    public void StartTagged(Codec? defaults)
    {
        _defaults = defaults;
        _taggedAt = _codec.Position;
        if (_codec.IsWriting) return;
        int at = _taggedAt;
        for (; at + HeaderBytes <= _codec.End; at = After(_codec.Bytes, at)) UnknownCount++;
        _codec.Require(at == _codec.End);
    }

    public void EndTagged()
    {
        if (!_codec.IsWriting) _codec.Position = _codec.End;
        HasTagged = _codec.Position > _taggedAt;
    }

    public override int Whole(int tag, string name, int value, int min, int max)
    {
        if (!Open(tag)) return value;
        value = _codec.Word(value);
        _codec.Require(value >= min && value <= max);
        Close();
        return value;
    }

    public override double Real(int tag, string name, double value, double min, double max)
    {
        if (!Open(tag)) return value;
        double held = _codec.Real(value, min, max);
        Close();
        return _codec.IsWriting ? value : held;
    }

    public override bool Flag(int tag, string name, bool value) => Choice(tag, name, value ? 1 : 0, 1) == 1;

    public override int Choice(int tag, string name, int value, int last)
    {
        if (!Open(tag)) return value;
        value = _codec.Small(value, last);
        Close();
        return value;
    }

    public override byte[] Bytes(int tag, byte[] value, int maxCount)
    {
        if (!Open(tag)) return value;
        int count = _codec.Small(value.Length, maxCount);
        if (count != value.Length) value = new byte[count];
        _codec.Copy(value, 0, count);
        Close();
        return value;
    }

    public override byte[]? Key(int tag, byte[]? value)
    {
        if (!Open(tag)) return value;
        if (_codec.Flag(value != null)) _codec.Copy(value ??= new byte[SipHash.KeyLength], 0, SipHash.KeyLength);
        Close();
        return value;
    }

    public override int[] Table(int[] values, int min, int max)
    {
        if (InTaggedPass) return values;
        int count = _codec.Small(values.Length, MaxEntries);
        if (count != values.Length) values = new int[count];
        for (int i = 0; i < count; i++) values[i] = _codec.Ranged(values[i], min, max);
        return values;
    }

    public override double[] RealTable(double[] values, double max)
    {
        if (InTaggedPass) return values;
        int count = _codec.Small(values.Length, MaxEntries);
        if (count != values.Length) values = new double[count];
        for (int i = 0; i < count; i++) values[i] = _codec.Real(values[i], 0, max);
        return values;
    }

    public override bool Enters(bool isPresent) => !InTaggedPass && _codec.Flag(isPresent);

    /// <summary>Moves to a setting's value. False if it is the other pass's, or has no element.</summary>
    private bool Open(int tag)
    {
        if (tag == Untagged || !InTaggedPass) return tag == Untagged && !InTaggedPass;
        if (_codec.IsWriting)
        {
            _elementAt = _codec.Position;
            _codec.Number(_section | tag << 8, HeaderBytes);
            return _codec.FaultAt < 0;
        }
        _elementAt = Find(_codec.Bytes, _taggedAt, _codec.End, tag);
        if (_elementAt < 0) return false;
        _codec.Position = _elementAt + HeaderBytes;
        UnknownCount--;
        return true;
    }

    private void Close()
    {
        if (!InTaggedPass) return;
        if (!_codec.IsWriting)
        {
            _codec.Require(_codec.Position == After(_codec.Bytes, _elementAt));
            return;
        }
        _codec.Bytes[_elementAt + LengthAt] = (byte)(_codec.Position - _elementAt - HeaderBytes);
        if (_defaults != null && IsAmong(_defaults)) _codec.Position = _elementAt;
    }

    private bool IsAmong(Codec others)
    {
        int other = Find(others.Bytes, 0, others.Position, _codec.Bytes[_elementAt + 1]);
        for (int at = _elementAt; at < _codec.Position; at++)
        {
            if (_codec.Bytes[at] != others.Bytes[other++]) return false;
        }
        return true;
    }

    private int Find(byte[] bytes, int start, int end, int tag)
    {
        for (int at = start; at + HeaderBytes <= end; at = After(bytes, at))
        {
            if (bytes[at] == _section && bytes[at + 1] == tag) return at;
        }
        return -1;
    }

    private static int After(byte[] bytes, int elementAt) => elementAt + HeaderBytes + bytes[elementAt + LengthAt];
}
