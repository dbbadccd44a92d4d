using System;

namespace Wpccn.Firmware;

/// <summary>SipHash-2-4, the keyed hash of Aumasson and Bernstein.</summary>
internal sealed class SipHash
{
    public const int KeyLength = 16;

    private readonly ulong _key0;
    private readonly ulong _key1;

    // The state that a message starts from, in the form that Run keeps, and the length of the prefix that it holds.
    private ulong _v0;
    private ulong _v1;
    private ulong _v2;
    private ulong _v3;
    private int _prefixLength;

    // On nanoCLR only a store makes a result signed.
    private long _hash;

    public SipHash(byte[] key)
    {
        _key0 = BitConverter.ToUInt64(key, 0);
        _key1 = BitConverter.ToUInt64(key, 8);
        Restart();
    }

    /// <summary>
    /// Puts the eight bytes from <paramref name="at"/> before every later message, at no cost to each.
    /// </summary>
    public void Prefix(byte[] bytes, int at)
    {
        Restart();
        Run(bytes, at, at + 8, isPrefix: true);
        _prefixLength = 8;
    }

    /// <summary>
    /// Hashes the first <paramref name="length"/> bytes. The array must have eight more, of any value.
    /// </summary>
    public long Of(byte[] bytes, int length) => Run(bytes, 0, length, isPrefix: false);

    // One loop takes the whole words, the padded last word and the finalisation, which is two words of zeros. So the
    // state stays in locals, and each turn of the loop is two rounds. To save stores, a round ends with the next one's
    // v0 += v1, and leaves the swap of v2's halves to that one. The compiler keeps each sum on the stack.
    private long Run(byte[] bytes, int at, int length, bool isPrefix)
    {
        ulong v0 = _v0, v1 = _v1, v2 = _v2, v3 = _v3, word;
        int last = length & ~7;
        for (int end = isPrefix ? last : last + 24; at < end; at += 8)
        {
            if (at < last)
            {
                v3 ^= word = BitConverter.ToUInt64(bytes, at);
            }
            else if (at == last)
            {
                word = BitConverter.ToUInt64(bytes, at) & ((1UL << (8 * (length & 7))) - 1);
                v3 ^= word |= (ulong)(length + _prefixLength) << 56;
            }
            else
            {
                word = 0;
                if (at + 8 < end) v2 ^= 0xFFUL << 32;
            }

            v1 = ((v1 << 13) | (v1 >> 51)) ^ v0;
            ulong first = ((v2 << 32) | (v2 >> 32)) + v3;
            v3 = first ^ ((v3 << 16) | (v3 >> 48));
            v2 = first + v1;
            v1 = ((v1 << 17) | (v1 >> 47)) ^ v2;
            ulong second = ((v0 << 32) | (v0 >> 32)) + v3;
            v3 = second ^ ((v3 << 21) | (v3 >> 43));
            v0 = second + v1;

            v1 = ((v1 << 13) | (v1 >> 51)) ^ v0;
            ulong third = ((v2 << 32) | (v2 >> 32)) + v3;
            v3 = third ^ ((v3 << 16) | (v3 >> 48));
            v2 = third + v1;
            v1 = ((v1 << 17) | (v1 >> 47)) ^ v2;
            ulong fourth = ((v0 << 32) | (v0 >> 32)) + v3;
            v3 = fourth ^ ((v3 << 21) | (v3 >> 43));
            v0 = (fourth ^ word) + v1;
        }
        if (isPrefix)
        {
            _v0 = v0;
            _v1 = v1;
            _v2 = v2;
            _v3 = v3;
            return 0;
        }
        _hash = (long)((v0 - v1) ^ v1 ^ ((v2 << 32) | (v2 >> 32)) ^ v3);
        return _hash;
    }

    private void Restart()
    {
        _v1 = _key1 ^ 0x646F72616E646F6D;
        _v0 = (_key0 ^ 0x736F6D6570736575) + _v1;
        _v2 = ((_key0 << 32) | (_key0 >> 32)) ^ 0x6E657261_6C796765;
        _v3 = _key1 ^ 0x7465646279746573;
    }
}
