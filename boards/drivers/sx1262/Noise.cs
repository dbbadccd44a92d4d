namespace Wpccn.Sx1262;

/// <summary>The chip's random register, which follows the receiver's noise.</summary>
internal static class Noise
{
    private const int RandomRegister = 0x0819;
    private const int LnaRegister = 0x08E2;
    private const int MixerRegister = 0x08E5;

    /// <summary>Needs a chip in standby, and leaves it in need of a reset.</summary>
    public static long Gather(CommandPort port)
    {
        // With the front end off, no signal from outside can steer the result.
        port.WriteRegister(LnaRegister, port.ReadRegister(LnaRegister) & ~0x01);
        port.WriteRegister(MixerRegister, port.ReadRegister(MixerRegister) & ~0x80);
        port.Send(Opcode.SetRx, Gfsk.Continuous, Gfsk.Continuous, Gfsk.Continuous);
        port.Allow(Busy.QuickUs);
        // Semtech says that the values are not uniform, so 64 bytes are folded into 8 with FNV's prime.
        long seed = 0;
        for (int i = 0; i < 64; i++) seed = (seed ^ port.ReadRegister(RandomRegister)) * 0x100_0000_01B3;
        return seed;
    }
}
