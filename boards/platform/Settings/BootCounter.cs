using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// A number in flash that rises at every start, so that a frame from an earlier start cannot pass for new.
/// </summary>
internal static class BootCounter
{
    /// <summary>The first of its two records.</summary>
    public const int FirstRecord = 2;

    /// <summary>In place of a number: flash does not keep it.</summary>
    public const int NotKept = 0;

    /// <summary>In place of a number: the board has counted before, and neither copy says how far.</summary>
    public const int Lost = -1;

    private const int Version = 1;
    private const int RecordBytes = 1 + 4 + Crc32.Size;
    private const byte Erased = 0xFF;

    /// <summary>Stores the next number, from 1, and gives it.</summary>
    public static int Advance(ISettingsStore store)
    {
        var record = new Codec(RecordBytes);
        int first = Read(store, FirstRecord, record);
        int second = Read(store, FirstRecord + 1, record);
        if (first < 1 && second < 1 && !IsNew(store)) return Lost;
        int boot = (first > second ? first : second) + 1;

        // The older record goes first: a power cut then leaves the highest number ever used in the other.
        int older = first > second ? 1 : 0;
        bool kept = boot > 0 && Write(store, FirstRecord + older, boot, record)
            && Write(store, FirstRecord + 1 - older, boot, record);
        return kept ? boot : NotKept;
    }

    /// <summary>The record that says <paramref name="boot"/> was the last number used.</summary>
    public static byte[] Encode(int boot)
    {
        var record = new Codec(RecordBytes);
        record.StartWriting();
        record.Number(Version, 1);
        record.Word(boot);
        Crc32.Seal(record);
        return record.Bytes;
    }

    // No number is used before both records hold it. So a board is new if the second record was never written, and
    // the first holds no more than a power cut can leave of number 1.
    private static bool IsNew(ISettingsStore store)
    {
        var held = new byte[RecordBytes];
        if (store.Read(FirstRecord + 1, held) > 0) return false;
        int length = store.Read(FirstRecord, held), at = 0;
        byte[] one = Encode(1);
        while (at < length && held[at] == one[at]) at++;
        while (at < length && held[at] == Erased) at++;
        return at >= length;
    }

    private static int Read(ISettingsStore store, int number, Codec record) =>
        Crc32.Open(record, store.Read(number, record.Bytes)) && record.Number(0, 1) == Version ? record.Word(0) : 0;

    private static bool Write(ISettingsStore store, int number, int boot, Codec record) =>
        store.Write(number, Encode(boot), RecordBytes) && Read(store, number, record) == boot;
}
