using Wpccn.Firmware;

namespace Wpccn.Emulator;

/// <summary>What a sensor may do with a <see cref="Source"/>, be it the host's type or an image's copy of it.</summary>
/// <param name="source">The source.</param>
/// <param name="settle">Brings its board up to date, if it is on one.</param>
internal sealed class SourceHandle(object source, Action? settle = null)
{
    private readonly Func<int> _nextSequence = Getter(source, nameof(Source.NextSequence));
    private readonly Func<int> _queuedPayloads = Getter(source, nameof(Source.QueuedPayloads));
    private readonly Func<int> _queuedBits = Getter(source, nameof(Source.QueuedBits));
    private readonly Func<byte[], int, bool> _trySend = source.GetType()
        .GetMethod(nameof(Source.TrySend), [typeof(byte[]), typeof(int)])!
        .CreateDelegate<Func<byte[], int, bool>>(source);

    public int Stream { get; } = Getter(source, nameof(Source.Stream))();

    public int NextSequence => _nextSequence();

    public int QueuedPayloads => _queuedPayloads();

    public int QueuedBits => _queuedBits();

    public bool TrySend(byte[] payload, int bits)
    {
        settle?.Invoke();
        return _trySend(payload, bits);
    }

    private static Func<int> Getter(object source, string name) =>
        source.GetType().GetProperty(name)!.GetMethod!.CreateDelegate<Func<int>>(source);
}
