using System;

namespace Wpccn.Sx1262;

/// <summary>Moves bytes into and out of the 16-bit words that go over SPI, low byte first.</summary>
/// <remarks>These two loops are most of a frame's cost, so each keeps to the fewest bytecodes.</remarks>
internal static class Words
{
    /// <summary>Puts bytes from the start of an array into the words from <paramref name="word"/> on.</summary>
    public static void Pack(byte[] bytes, int length, ushort[] words, int word)
    {
        int at = 0;
        for (int last = length - 8; at <= last; at += 8, word += 4)
        {
            long eight = BitConverter.ToInt64(bytes, at);
            words[word] = (ushort)eight;
            words[word + 1] = (ushort)(eight >> 16);
            words[word + 2] = (ushort)(eight >> 32);
            words[word + 3] = (ushort)(eight >> 48);
        }
        for (int last = length - 1; at < last; at += 2) words[word++] = (ushort)(bytes[at] | (bytes[at + 1] << 8));
        if (at < length) words[word] = bytes[at];
    }

    /// <summary>Fills the bytes from <paramref name="at"/> to <paramref name="end"/>, in whole words.</summary>
    public static void Unpack(ushort[] words, int word, byte[] bytes, int at, int end)
    {
        int pair;
        for (int last = end - 7; at <= last; at += 8, word += 4)
        {
            bytes[at] = (byte)(pair = words[word]);
            bytes[at + 1] = (byte)(pair >> 8);
            bytes[at + 2] = (byte)(pair = words[word + 1]);
            bytes[at + 3] = (byte)(pair >> 8);
            bytes[at + 4] = (byte)(pair = words[word + 2]);
            bytes[at + 5] = (byte)(pair >> 8);
            bytes[at + 6] = (byte)(pair = words[word + 3]);
            bytes[at + 7] = (byte)(pair >> 8);
        }
        for (; at < end; at += 2)
        {
            bytes[at] = (byte)(pair = words[word++]);
            bytes[at + 1] = (byte)(pair >> 8);
        }
    }
}
