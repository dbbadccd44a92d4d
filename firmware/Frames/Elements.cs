namespace Wpccn.Firmware;

/// <summary>
/// The optional content that may follow a body in version 2: each element is a type, a length and a value. A reader
/// skips the types that it does not know and the end of a value that has grown. A type of 0 ends the list.
/// </summary>
/// <remarks>Each frame numbers its own types.</remarks>
internal static class Elements
{
    public const int HeaderLength = 2;

    /// <summary>Writes an element's header, and gives the place of its value.</summary>
    public static int Begin(byte[] bytes, int at, int type, int length)
    {
        bytes[at] = (byte)type;
        bytes[at + 1] = (byte)length;
        return at + HeaderLength;
    }

    /// <summary>Gives the place of the first value of a type that is long enough, or -1.</summary>
    public static int Find(byte[] bytes, int at, int end, int type, int leastLength)
    {
        while (at + HeaderLength <= end && bytes[at] != 0)
        {
            int length = bytes[at + 1], valueAt = at + HeaderLength;
            if (valueAt + length > end) break;
            if (bytes[at] == type && length >= leastLength) return valueAt;
            at = valueAt + length;
        }
        return -1;
    }

    /// <summary>The length of the value that starts at <paramref name="valueAt"/>.</summary>
    public static int LengthOf(byte[] bytes, int valueAt) => bytes[valueAt - 1];
}
