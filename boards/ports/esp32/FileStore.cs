using System.IO;
using Wpccn.Hal;

namespace Wpccn.Esp32;

/// <summary>One file for each record, on the internal flash drive, which nanoff can write to as well.</summary>
internal sealed class FileStore : ISettingsStore
{
    private const byte ErasedByte = 0xFF;

    public int Read(int record, byte[] buffer)
    {
        if (!File.Exists(PathOf(record))) return 0;
        try
        {
            using FileStream file = File.OpenRead(PathOf(record));
            int length = file.Read(buffer, 0, buffer.Length);
            if (length > 0) return length;
        }
        catch (IOException)
        {
            // As for an empty file.
        }
        // A file that is there and gives nothing must not pass for one that was never written.
        buffer[0] = ErasedByte;
        return 1;
    }

    public bool Write(int record, byte[] buffer, int length)
    {
        try
        {
            using FileStream file = File.Create(PathOf(record));
            file.Write(buffer, 0, length);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static string PathOf(int record) => "I:\\wpccn" + record.ToString() + ".bin";
}
