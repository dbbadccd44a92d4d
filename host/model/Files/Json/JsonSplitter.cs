using System.Text.Json;

namespace Wpccn.Model;

/// <summary>Cuts a stream of UTF-8 into its top-level objects, and holds little more than one at a time.</summary>
internal sealed class JsonSplitter(Stream stream, string name)
{
    public const int MaxObjectBytes = 32 << 20;

    private byte[] _buffer = new byte[1 << 16];
    private int _start, _end;
    private bool _atEndOfStream;
    private JsonReaderState _state = new(JsonText.Syntax with { AllowMultipleValues = true });
    private long _line = 1, _count;
    private long? _arrayIndex;

    private enum Step
    {
        NeedsMore,
        PassedBracket,
        Mended,
        FoundObject,
        Ended,
    }

    /// <summary>Whether the latest object is sound as far as it goes, and the stream ends inside it.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>The next object, valid until the next call; null after the last. It may hold a syntax error.</summary>
    public JsonText? Next()
    {
        while (true)
        {
            switch (Advance(out JsonText? text))
            {
                case Step.NeedsMore:
                    Fill();
                    break;
                case Step.FoundObject:
                    _count++;
                    _arrayIndex++;
                    return text;
                case Step.Ended:
                    return _count > 0 ? null : throw new InputException($"{name}: is empty; expected a JSON object");
            }
        }
    }

    private Step Advance(out JsonText? text)
    {
        text = null;
        // Lines copied out of an array keep their commas.
        if (_count > 0 && _arrayIndex is null && _start < _end && _buffer[_start] == ',') _start++;
        var reader = new Utf8JsonReader(_buffer.AsSpan(_start.._end), _atEndOfStream, _state);
        try
        {
            if (!reader.Read()) return _atEndOfStream ? Step.Ended : Step.NeedsMore;
        }
        catch (JsonException)
        {
            // The reader takes a file with nothing but space and comments for a fault.
            if (_arrayIndex is null && JsonSyntaxError.IsBlank(Slice(0, _end - _start))) return Step.Ended;
            throw JsonSyntaxError.Between(Slice(0, _end - _start) with { Index = null }, _arrayIndex is not null);
        }
        if (reader.TokenType == JsonTokenType.StartObject) return TakeObject(ref reader, out text);
        _arrayIndex = reader.TokenType switch
        {
            JsonTokenType.StartArray when _arrayIndex is null => 0,
            JsonTokenType.EndArray => null,
            _ => throw Slice(0, _end - _start).Error(reader.TokenStartIndex, "", "expected an object, in { }"),
        };
        Consume(ref reader);
        return Step.PassedBracket;
    }

    private Step TakeObject(ref Utf8JsonReader reader, out JsonText? text)
    {
        int first = (int)reader.TokenStartIndex;
        text = null;
        try
        {
            if (!reader.TrySkip()) return Step.NeedsMore;
        }
        catch (JsonException)
        {
            Span<byte> rest = _buffer.AsSpan((_start + first).._end);
            if (MinusInfinity.Replace(rest)) return Step.Mended;
            if (!_atEndOfStream && MinusInfinity.MayGoOn(rest)) return Step.NeedsMore;

            IsCutShort = _atEndOfStream && MayGoOn(rest);

            // The binder meets the same fault, and knows which field it is in.
            text = Slice(first, _end - _start);
            return Step.FoundObject;
        }
        text = Slice(first, (int)reader.BytesConsumed);
        Consume(ref reader);
        return Step.FoundObject;
    }

    // After a power cut a file may end in zeros.
    private static bool MayGoOn(ReadOnlySpan<byte> start)
    {
        var reader = new Utf8JsonReader(start.TrimEnd("\0\r\n"u8), isFinalBlock: false, new(JsonText.Syntax));
        try
        {
            return reader.Read() && !reader.TrySkip();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private JsonText Slice(int first, int end) => new(
        _buffer.AsMemory(_start + first, end - first), name,
        _line + _buffer.AsSpan(_start, first).Count((byte)'\n'), _arrayIndex);

    private void Consume(ref Utf8JsonReader reader)
    {
        _line += _buffer.AsSpan(_start, (int)reader.BytesConsumed).Count((byte)'\n');
        _start += (int)reader.BytesConsumed;
        _state = reader.CurrentState;
    }

    // An object is scanned from its start after each refill, so the buffer is filled whole and grows by doubling.
    private void Fill()
    {
        int held = _end - _start;
        if (held == MaxObjectBytes)
        {
            int blank = Math.Max(0, _buffer.AsSpan().IndexOfAnyExcept(" \t\r\n"u8));
            throw Slice(0, held).Error(blank, "", $"no object ends within the limit of {MaxObjectBytes >> 20} MiB");
        }
        byte[] buffer = held == _buffer.Length ? new byte[2 * held] : _buffer;
        _buffer.AsSpan(_start, held).CopyTo(buffer);
        (_buffer, _start) = (buffer, 0);
        _end = held + stream.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
        _atEndOfStream = _end < buffer.Length;
    }
}
