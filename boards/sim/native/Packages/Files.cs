using System;
using IOException = System.IO.IOException;

namespace Wpccn.StandIns.Packages;

// System.IO.FileSystem and System.IO.Streams, on the internal drive.

public static class File
{
    public static bool Exists(string path)
    {
        Esp32.Current.Processor.Spend(turns: 200, FileStream.OpenUs);
        return Esp32.Current.Flash[path] != null;
    }

    public static FileStream OpenRead(string path) => new(path, writes: false);

    public static FileStream Create(string path) => new(path, writes: true);
}

public abstract class Stream : IDisposable
{
    public abstract int Read(byte[] buffer, int offset, int count);

    public abstract void Write(byte[] buffer, int offset, int count);

    public abstract void Dispose();
}

public sealed class FileStream : Stream
{
    // Guesses for LittleFS, where a write erases a sector. Only a boot meets them.
    internal const int OpenUs = 5_000;
    private const int WriteUs = 50_000;

    private readonly Flash _flash = Esp32.Current.Flash;
    private readonly string _path;
    private readonly bool _writes;
    private int _position;
    private bool _isClosed;

    internal FileStream(string path, bool writes)
    {
        _path = path;
        _writes = writes;
        Esp32.Current.Processor.Spend(turns: 300, OpenUs);

        // Flash outlasts a reset, so nothing is written at a time that the board may not live to see.
        Esp32.Current.CatchUp();
        if (!path.StartsWith("I:\\")) throw new IOException("no such drive");
        if (writes) _flash[path] = new byte[0];
        if (_flash[path] == null) throw new IOException("no such file");
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        byte[] held = Check(buffer, offset, count);
        if (count > held.Length - _position) count = held.Length - _position;
        if (count > 0) Array.Copy(held, _position, buffer, offset, count);
        _position += count;
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        byte[] held = Check(buffer, offset, count), longer = new byte[held.Length + count];
        if (!_writes) throw new NotSupportedException("the file is open for reading");
        Esp32.Current.Processor.Spend(turns: 20, WriteUs);
        Esp32.Current.CatchUp();
        held.CopyTo(longer, 0);
        Array.Copy(buffer, offset, longer, held.Length, count);
        _flash[_path] = longer;
        _position = longer.Length;
    }

    public override void Dispose() => _isClosed = true;

    private byte[] Check(byte[] buffer, int offset, int count)
    {
        if (_isClosed) throw new ObjectDisposedException(_path);
        if (offset < 0 || count < 0 || offset + count > buffer.Length) throw new ArgumentException("beyond the buffer");
        return _flash[_path]!;
    }
}
