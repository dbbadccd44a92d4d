using Wpccn.Firmware;

namespace Wpccn.Emulator;

/// <summary>What a sensor may do with a <see cref="Source"/>, be it the host's type or an image's copy of it.</summary>
internal sealed class SourceHandle(object source)
{
    private readonly Func<int> _nextSequence = Getter(source, nameof(Source.NextSequence));
    private readonly Func<int> _queuedPayloads = Getter(source, nameof(Source.QueuedPayloads));
    private readonly Func<int> _queuedBits = Getter(source, nameof(Source.QueuedBits));

    public int Stream { get; } = Getter(source, nameof(Source.Stream))();

    public int NextSequence => _nextSequence();

    public int QueuedPayloads => _queuedPayloads();

    public int QueuedBits => _queuedBits();

    public Func<byte[], int, bool> TrySend { get; } = source.GetType()
        .GetMethod(nameof(Source.TrySend), [typeof(byte[]), typeof(int)])!.CreateDelegate<Func<byte[], int, bool>>(source);

    private static Func<int> Getter(object source, string name) =>
        source.GetType().GetProperty(name)!.GetMethod!.CreateDelegate<Func<int>>(source);
}
