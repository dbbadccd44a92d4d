using System.Reflection;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Nano;

/// <summary>Works out what objects take on nanoCLR's heap, from the same objects on .NET.</summary>
/// <remarks>
/// The heap is made of blocks. An object takes one, and one more for each field. An array takes one, 8 bytes and its
/// elements, rounded up to whole blocks; an element that is a reference takes a block.
/// </remarks>
public static class HeapModel
{
    /// <summary>A block in a 32-bit runtime, such as the ESP32's.</summary>
    public const int BoardBlockBytes = 12;

    /// <summary>A block in nanoCLR on 64-bit Linux or macOS.</summary>
    public const int PcBlockBytes = 24;

    private const int ArrayHeaderBytes = 8;

    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>What an access point holds once it is constructed, with its settings and without its board.</summary>
    public static int AccessPointBytes(AirSettings air, AccessPointSettings settings, int blockBytes)
    {
        var board = new IdleBoard();
        var accessPoint = new AccessPoint(air, settings, boot: 1, board, board, board, board);
        return blockBytes * Blocks(accessPoint, blockBytes, new(ReferenceEqualityComparer.Instance) { board });
    }

    /// <summary>
    /// What an AP's board holds once it has booted: the settings, the supervisor, the gate, the SX1262's driver and the
    /// AP. It is for a 32-bit board, and leaves out the few objects of the ESP32's bindings.
    /// </summary>
    public static int BoardBytes(BoardSettings settings)
    {
        var board = new IdleBoard();
        HashSet<object> counted = new(ReferenceEqualityComparer.Instance) { board };
        int blocks = Blocks(board.Boot(settings), BoardBlockBytes, counted);
        return counted.OfType<AccessPoint>().Any()
            ? BoardBlockBytes * blocks
            : throw new NanoToolException("no AP starts with these settings");
    }

    private static int Blocks(object? item, int blockBytes, HashSet<object> counted)
    {
        if (item is null or ValueType || !counted.Add(item)) return 0;
        if (item is Array array and not object[])
        {
            return 1 + (ArrayHeaderBytes + Buffer.ByteLength(array) + blockBytes - 1) / blockBytes;
        }
        object?[] parts = item as object?[] ?? [.. FieldsOf(item.GetType()).Select(field => field.GetValue(item))];
        return (item is Array ? 2 : 1) + parts.Sum(part => 1 + Blocks(part, blockBytes, counted));
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : FieldsOf(type.BaseType).Concat(type.GetFields(OwnFields));
}
