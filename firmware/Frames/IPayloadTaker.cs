namespace Wpccn.Firmware;

/// <summary>Takes the payloads among a run of records. The bytes hold only during the call.</summary>
internal interface IPayloadTaker
{
    void TakePayload(int address, int sequence, byte[] bytes, int at, int bits);
}
