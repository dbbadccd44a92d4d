using System.IO.Compression;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>A console in a file, which may be gzipped, or from a pipe.</summary>
internal sealed class FileInput : ConsoleInput
{
    private readonly string _path;
    private readonly Stream _stream;

    public FileInput(string path)
    {
        _path = path;
        try
        {
            _stream = path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (!_stream.CanSeek) return;
            RereadablePath = path;
            bool isPacked = _stream.ReadByte() == 0x1F && _stream.ReadByte() == 0x8B;
            _stream.Position = 0;
            if (isPacked) _stream = new GZipStream(_stream, CompressionMode.Decompress);
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(path, error);
        }
    }

    protected override string? RereadablePath { get; }

    // Closing a pipe would wait for the read that is still pending on it.
    public override void Dispose()
    {
        if (RereadablePath is not null) _stream.Dispose();
    }

    protected override void Read(Journal journal, Action<byte[]> take, CancellationToken stop)
    {
        byte[] buffer = new byte[ChunkBytes];
        try
        {
            while (_stream.Read(buffer) is > 0 and int length) take(buffer[..length]);
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(_path, error);
        }
    }
}
