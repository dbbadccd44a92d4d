using System;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// Turns a wait and a pulse into runs for an <see cref="IPulsePin"/>, and hands them over all at once.
/// </summary>
internal sealed class PulseTrain
{
    private const int On = 0x8000;
    private const int MaxTicks = 0x7FFF;
    private const int MaxTickUs = 3;

    // A long wait is made of half-length runs. That leaves the first run 16 ms of slack to absorb the time spent here.
    private const int WaitTicks = 0x4000;
    private const int MaxWaitRuns = 32;

    // Besides the whole runs: the first wait, the rest of the pulse, and the end.
    private const int OtherRuns = MaxWaitRuns + 3;

    private readonly IPulsePin _pin;
    private readonly IClock _clock;
    private readonly byte[] _runs;
    private readonly int _tickUs;

    /// <summary>Opens the pin with the finest tick at which the longest pulse fits its memory.</summary>
    public PulseTrain(IPulsePin pin, IClock clock, int longestUs)
    {
        _pin = pin;
        _clock = clock;
        _tickUs = longestUs / MaxTicks / (pin.MaxRuns - OtherRuns) + 1;
        if (_tickUs > MaxTickUs) throw new ArgumentException("gate.limitUs is too long for this chip");
        // The peripheral takes runs in pairs.
        _runs = new byte[(longestUs / _tickUs / MaxTicks + OtherRuns + 2) / 2 * 4];
        pin.Open(_tickUs);
    }

    /// <summary>
    /// Plays one pulse, rounded up to a tick. False, with nothing played, if it starts too soon or too late.
    /// </summary>
    public bool Play(long startUs, int durationUs)
    {
        long waitTicks = (startUs - _clock.NowUs) / _tickUs;
        if (waitTicks < 1 || waitTicks >= (MaxWaitRuns + 2) * WaitTicks) return false;
        int waitRuns = waitTicks < 2 * WaitTicks ? 0 : (int)waitTicks / WaitTicks - 1;
        int ticks = (durationUs + _tickUs - 1) / _tickUs;

        Array.Clear(_runs, 0, _runs.Length);
        int next = Repeat(1, WaitTicks, waitRuns);
        next = Repeat(next, On | MaxTicks, ticks / MaxTicks);
        if (ticks % MaxTicks > 0) Repeat(next, On | ticks % MaxTicks, 1);

        waitTicks = (startUs - _clock.NowUs) / _tickUs - waitRuns * WaitTicks;
        if (waitTicks < 1) return false;
        Repeat(0, (int)waitTicks, 1);
        _pin.Play(_runs);
        return true;
    }

    // Doubling with Array.Copy takes 9 interpreted turns for a 10 s pulse, where a loop over its runs would take 305.
    private int Repeat(int first, int run, int count)
    {
        if (count == 0) return first;
        _runs[2 * first] = (byte)run;
        _runs[2 * first + 1] = (byte)(run >> 8);
        for (int done = 1; done < count; done *= 2)
        {
            Array.Copy(_runs, 2 * first, _runs, 2 * (first + done), 2 * (done < count - done ? done : count - done));
        }
        return first + count;
    }
}
