using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// A number in flash that rises at every start, so that a frame from an earlier start cannot pass for new.
/// </summary>
internal static class BootCounter
{
    private const int FirstRecord = 2;
    private const int Version = 1;
    private const int RecordBytes = 1 + 4 + Crc32.Size;

    /// <summary>Stores the next number, from 1, and gives it; or gives 0 if flash does not keep it.</summary>
    public static int Advance(ISettingsStore store)
    {
        var record = new Codec(RecordBytes);
        int first = Read(store, FirstRecord, record);
        int second = Read(store, FirstRecord + 1, record);
        int boot = (first > second ? first : second) + 1;

        // The older record goes first: a power cut then leaves the highest number ever used in the other.
        int older = first > second ? 1 : 0;
        bool kept = boot > 0 && Write(store, FirstRecord + older, boot, record)
            && Write(store, FirstRecord + 1 - older, boot, record);
        return kept ? boot : 0;
    }

    private static int Read(ISettingsStore store, int number, Codec record) =>
        Crc32.Open(record, store.Read(number, record.Bytes)) && record.Number(0, 1) == Version ? record.Word(0) : 0;

    private static bool Write(ISettingsStore store, int number, int boot, Codec record)
    {
        record.StartWriting();
        record.Number(Version, 1);
        record.Word(boot);
        return store.Write(number, record.Bytes, Crc32.Seal(record)) && Read(store, number, record) == boot;
    }
}
