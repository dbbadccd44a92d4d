using System.IO;
using Wpccn.Hal;

namespace Wpccn.Esp32;

/// <summary>One file for each record, on the internal flash drive, which nanoff can write to as well.</summary>
internal sealed class FileStore : ISettingsStore
{
    public int Read(int record, byte[] buffer)
    {
        try
        {
            using FileStream file = File.OpenRead(PathOf(record));
            return file.Read(buffer, 0, buffer.Length);
        }
        catch (IOException)
        {
            return 0;
        }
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
