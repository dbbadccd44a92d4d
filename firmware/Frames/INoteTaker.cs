namespace Wpccn.Firmware;

/// <summary>Takes the notes among a run of records. The bytes hold only during the call.</summary>
internal interface INoteTaker
{
    void TakeNote(byte[] bytes, int at, int end);
}
