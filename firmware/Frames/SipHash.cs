using System;

namespace Wpccn.Firmware;

/// <summary>SipHash-2-4, the keyed hash of Aumasson and Bernstein.</summary>
internal sealed class SipHash
{
    public const int KeyLength = 16;

    private readonly ulong _key0;
    private readonly ulong _key1;

    // The state after the prefix, and the prefix's length.
    private ulong _v0;
    private ulong _v1;
    private ulong _v2;
    private ulong _v3;
    private int _prefixLength;

    public SipHash(byte[] key)
    {
        _key0 = BitConverter.ToUInt64(key, 0);
        _key1 = BitConverter.ToUInt64(key, 8);
        Restart();
    }

    /// <summary>Puts eight bytes, lowest first, before every message from now on, at no cost to each.</summary>
    public void Prefix(long word)
    {
        Restart();
        _prefixLength = 8;
        ulong v0 = _v0, v1 = _v1, v2 = _v2, v3 = _v3 ^ (ulong)word;
        for (int rounds = 2; rounds > 0; rounds--)
        {
            v0 += v1;
            v2 += v3;
            v1 = Rotate(v1, 13) ^ v0;
            v3 = Rotate(v3, 16) ^ v2;
            v2 += v1;
            v0 = Rotate(v0, 32) + v3;
            v1 = Rotate(v1, 17) ^ v2;
            v3 = Rotate(v3, 21) ^ v0;
            v2 = Rotate(v2, 32);
        }
        _v0 = v0 ^ (ulong)word;
        _v1 = v1;
        _v2 = v2;
        _v3 = v3;
    }

    /// <summary>
    /// Hashes the first <paramref name="length"/> bytes. The array must have eight more, of any value.
    /// </summary>
    public long Of(byte[] bytes, int length)
    {
        ulong v0 = _v0, v1 = _v1, v2 = _v2, v3 = _v3;

        // One loop takes the whole words, the padded last word and the finalisation, so that the state stays in locals.
        int last = length & ~7;
        for (int at = 0; at <= last + 8; at += 8)
        {
            ulong word = 0;
            int rounds = 2;
            if (at > last)
            {
                v2 ^= 0xFF;
                rounds = 4;
            }
            else
            {
                word = BitConverter.ToUInt64(bytes, at);
                if (at == last)
                {
                    word = (word & ((1UL << (8 * (length & 7))) - 1)) | ((ulong)(length + _prefixLength) << 56);
                }
                v3 ^= word;
            }

            // The round of Prefix, with its rotations written out.
            for (; rounds > 0; rounds--)
            {
                v0 += v1;
                v2 += v3;
                v1 = ((v1 << 13) | (v1 >> 51)) ^ v0;
                v3 = ((v3 << 16) | (v3 >> 48)) ^ v2;
                v2 += v1;
                v0 = ((v0 << 32) | (v0 >> 32)) + v3;
                v1 = ((v1 << 17) | (v1 >> 47)) ^ v2;
                v3 = ((v3 << 21) | (v3 >> 43)) ^ v0;
                v2 = (v2 << 32) | (v2 >> 32);
            }
            v0 ^= word;
        }
        long hash = (long)(v0 ^ v1 ^ v2 ^ v3);
        return hash;
    }

    private static ulong Rotate(ulong value, int bits) => (value << bits) | (value >> (64 - bits));

    private void Restart()
    {
        _v0 = _key0 ^ 0x736F6D6570736575;
        _v1 = _key1 ^ 0x646F72616E646F6D;
        _v2 = _key0 ^ 0x6C7967656E657261;
        _v3 = _key1 ^ 0x7465646279746573;
    }
}
