using System.Buffers.Binary;

namespace Wpccn.Nano;

/// <summary>Reads the header of a .pe file, which nf-interpreter calls CLR_RECORD_ASSEMBLY.</summary>
internal static class PeHeader
{
    private const int Bytes = 124;
    private const int ChecksumAt = 20;
    private const int TableStartsAt = 40;
    private const int PaddingsAt = 108;
    private const int TypeTable = 4;
    private const int EndTable = 15;
    private const int StaticFieldCountAt = 20;

    // The runtime's own record of an assembly, with 32-bit pointers.
    private const int AssemblyBytes = 144;

    // A row's size in the file and on the heap, for the references to assemblies, types, fields and methods, and for
    // the types, fields and methods defined. A method has one byte more for the debugger.
    private static readonly (int File, int Heap)[] Rows = [(12, 4), (8, 4), (8, 4), (8, 4), (24, 8), (8, 2), (16, 3)];

    public static uint NativeChecksum(ReadOnlySpan<byte> pe) =>
        BinaryPrimitives.ReadUInt32LittleEndian(pe[ChecksumAt..]);

    /// <summary>What the runtime allocates when it loads the assembly on a 32-bit board.</summary>
    public static int TableBytes(byte[] pe)
    {
        int Count(int table) => (Start(pe, table + 1) - Start(pe, table) - pe[PaddingsAt + table]) / Rows[table].File;
        int statics = Enumerable.Range(0, Count(TypeTable))
            .Sum(type => pe[Start(pe, TypeTable) + type * Rows[TypeTable].File + StaticFieldCountAt]);
        return AssemblyBytes + statics * HeapModel.BoardBlockBytes
            + Rows.Select((row, table) => Padded(Count(table) * row.Heap)).Sum();
    }

    /// <summary>The native checksums of an image's assemblies, or null if the bytes are not a whole image.</summary>
    public static uint[]? NativeChecksums(ReadOnlySpan<byte> image)
    {
        List<uint> checksums = [];
        do
        {
            if (image.Length < Bytes || !image.StartsWith("NFMRK1"u8)) return null;
            int size = Start(image, EndTable);
            if (size < Bytes || size > image.Length) return null;
            checksums.Add(NativeChecksum(image));
            image = image[Math.Min(Padded(size), image.Length)..];
        }
        while (!image.IsEmpty);
        return [.. checksums.Where(checksum => checksum != 0)];
    }

    private static int Start(ReadOnlySpan<byte> pe, int table) =>
        BinaryPrimitives.ReadInt32LittleEndian(pe[(TableStartsAt + sizeof(int) * table)..]);

    private static int Padded(int bytes) => (bytes + 3) & ~3;
}
