namespace Wpccn.Board;

/// <summary>The CRC-32 of zip and Ethernet, which ends every record in flash.</summary>
internal static class Crc32
{
    public const int Size = 4;

    public static int Of(byte[] bytes, int length)
    {
        int crc = -1;
        for (int bit = 0; bit < 8 * length; bit++)
        {
            if ((bit & 7) == 0) crc ^= bytes[bit >> 3];
            // Signed arithmetic throughout: nanoCLR carries unsignedness through casts.
            crc = ((crc >> 1) & int.MaxValue) ^ (-(crc & 1) & unchecked((int)0xEDB88320));
        }
        return ~crc;
    }

    /// <summary>Appends the checksum of what has been written, and gives the record's length.</summary>
    public static int Seal(Codec record)
    {
        record.Word(Of(record.Bytes, record.Position));
        return record.Position;
    }

    /// <summary>
    /// Checks a record of <paramref name="length"/> bytes, and starts to read what precedes its checksum.
    /// </summary>
    public static bool Open(Codec record, int length)
    {
        if (length <= Size) return false;
        record.StartReading(length);
        record.Position = length - Size;
        bool intact = record.Word(0) == Of(record.Bytes, length - Size);
        record.StartReading(length - Size);
        return intact;
    }
}
