namespace Wpccn.Firmware;

/// <summary>Takes the records of a <see cref="RecordBuffer"/>, whose bytes hold only during the call.</summary>
internal interface IRecordTaker
{
    void TakePayload(int address, int sequence, byte[] bytes, int at, int bits);

    void TakeNote(byte[] bytes, int at, int end);
}
