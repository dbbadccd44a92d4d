using System;
using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>
/// Writes and reads the console's lines: <c>wpccn-out VERSION WORD BASE64</c>. The word is only there to search for.
/// The bytes are a check of 64 bits, then the boot, the line's number from 0 and the block, and then one entry.
/// </summary>
/// <remarks>
/// The next block waits for these lines. The runtime does base 64 natively, while decimal digits or a CRC would take
/// the interpreter several times as long. So the check is FNV-1a, taken eight bytes at a time and padded with zeros.
/// </remarks>
internal sealed class ConsoleLine
{
    public const string Prefix = "wpccn-out";
    public const string Version = "1";

    /// <summary>Where the entry starts.</summary>
    public const int HeaderLength = 20;

    /// <summary>The most bytes in a line.</summary>
    public const int MaxLength = HeaderLength + 300;

    private const int CheckLength = 8;
    private const int BootAt = 8;
    private const int LineAt = 12;
    private const int BlockAt = 16;

    /// <summary>The latest line's bytes.</summary>
    public readonly Entries Body = new(MaxLength + CheckLength);

    private int _nextLine;

    public ConsoleLine(int boot) => LittleEndian.Put32(Body.Bytes, BootAt, boot);

    public int Boot => BitConverter.ToInt32(Body.Bytes, BootAt);

    public int Line => BitConverter.ToInt32(Body.Bytes, LineAt);

    public int Block => BitConverter.ToInt32(Body.Bytes, BlockAt);

    /// <summary>
    /// The next line, for the entry from <paramref name="at"/> to <paramref name="end"/>. This allocates.
    /// </summary>
    public string Spell(int block, Entries entries, int at, int end)
    {
        byte[] bytes = Body.Bytes;
        int length = HeaderLength + end - at;
        LittleEndian.PutPair(bytes, LineAt, _nextLine++, block);
        Array.Copy(entries.Bytes, at, bytes, HeaderLength, end - at);
        long check = CheckOf(bytes, length);
        LittleEndian.PutPair(bytes, 0, (int)check, (int)(check >> 32));
        string start = entries.Kind(at) switch
        {
            EntryKind.Reading => Prefix + " " + Version + " reading ",
            EntryKind.Node => Prefix + " " + Version + " node ",
            _ => Prefix + " " + Version + " cell ",
        };
        return start + Convert.ToBase64String(bytes, 0, length);
    }

    /// <summary>Whether the first <paramref name="length"/> bytes of <see cref="Body"/> are a whole line's.</summary>
    public bool Open(int length)
    {
        Body.Length = length;
        return length <= MaxLength && Body.Has(HeaderLength) && Body.After(HeaderLength) == length
            && CheckOf(Body.Bytes, length) == BitConverter.ToInt64(Body.Bytes, 0);
    }

    private static long CheckOf(byte[] bytes, int length)
    {
        long check = unchecked((long)0xCBF29CE484222325);
        Array.Clear(bytes, length, CheckLength);
        for (int at = CheckLength; at < length; at += 8)
        {
            check = (check ^ BitConverter.ToInt64(bytes, at)) * 0x100000001B3;
        }
        return check;
    }
}
