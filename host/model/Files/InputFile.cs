using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Wpccn.Model;

/// <summary>A file's or a pipe's text as UTF-8, however it is packed or encoded. It fails by InputException.</summary>
internal sealed partial class InputFile : SequentialStream
{
    // Real logs and traces shrink by less than 20 to 1; a file made to swell reaches 1,000.
    private const int MaxExpansion = 100;
    private const long FreeExpansionBytes = 128 << 20;

    private const int MarkBytes = 4, SampleBytes = 4096;

    private readonly string _name;
    private readonly PeekedStream _stored;
    private readonly PeekedStream _unpacked;
    private readonly Stream _text;

    private InputFile(Stream stream, string name)
    {
        _name = name;
        _stored = new PeekedStream(stream, MarkBytes);
        _unpacked = _stored.Head is [0x1F, 0x8B, 8, ..]
            ? new PeekedStream(new GZipStream(_stored, CompressionMode.Decompress), MarkBytes)
            : _stored;
        _text = Decode(_unpacked);
    }

    public override bool CanRead => true;

    public static InputFile Open(string path)
    {
        Stream? stream = null;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return new InputFile(stream, path);
        }
        catch (Exception error)
        {
            stream?.Dispose();
            if (FileError.Covers(error)) throw FileError.Reading(path, error);
            throw;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _text.Read(buffer);
            return _unpacked.BytesRead <= Math.Max(FreeExpansionBytes, MaxExpansion * _stored.BytesRead)
                ? count
                : throw new InputException(
                    $"{_name}: unpacks to over {FreeExpansionBytes >> 20} MiB and {MaxExpansion} times its size, "
                    + "which is the limit");
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(_name, error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) _text.Dispose();
        base.Dispose(disposing);
    }

    // Without a byte-order mark, the zeros of the first character, which is ASCII, give the encoding away.
    private Stream Decode(PeekedStream bytes)
    {
        Encoding encoding = bytes.Head switch
        {
            [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] or [0, 0, 0, not 0] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0x50, 0x4B, 3, 4] => throw new InputException(
                $"{_name}: is a ZIP archive or a workbook; unpack it, or save it as text"),
            _ => Encoding.UTF8,
        };
        if (bytes.Head.StartsWith(encoding.Preamble)) bytes.ReadExactly(stackalloc byte[encoding.Preamble.Length]);
        if (encoding is UTF8Encoding) return bytes;

        // A serial port's first bytes are noise, which can look like any of those, so the text must bear it out.
        var sample = new PeekedStream(bytes, SampleBytes);
        return PlainText().IsMatch(encoding.GetString(sample.Head))
            ? Encoding.CreateTranscodingStream(sample, encoding, Encoding.UTF8)
            : sample;
    }

    [GeneratedRegex(@"[\t\r\n -~]{4}|\A[\t\r\n -~]*\z")]
    private static partial Regex PlainText();

    /// <summary>Shows a stream's first bytes without using them up, since a pipe cannot seek back.</summary>
    private sealed class PeekedStream : SequentialStream
    {
        private readonly Stream _inner;
        private readonly byte[] _head;

        public PeekedStream(Stream inner, int count)
        {
            _inner = inner;
            byte[] head = new byte[count];
            _head = head[..inner.ReadAtLeast(head, count, throwOnEndOfStream: false)];
        }

        public override bool CanRead => true;

        public ReadOnlySpan<byte> Head => _head;

        public long BytesRead { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = (int)Math.Min(_head.Length - BytesRead, buffer.Length);
            if (count > 0) Head.Slice((int)BytesRead, count).CopyTo(buffer);
            else count = _inner.Read(buffer);
            BytesRead += count;
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing) _inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
