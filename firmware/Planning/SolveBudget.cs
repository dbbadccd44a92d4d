namespace Wpccn.Firmware;

/// <summary>What is left of a span of time for the solver, in its units of work.</summary>
internal static class SolveBudget
{
    // The work around a solve: conversion, rounding, the beacon and its tag. The benchmark measures them.
    private const int WorkPerBlock = 700;
    private const int WorkPerNode = 180;
    private const int WorkPerGain = 12;
    private const int TagWorkPerNode = 150;

    /// <summary>For settings that say what a unit takes.</summary>
    public static int Within(long leftUs, BlockInput input)
    {
        int unitNs = input.Settings.WorkUnitNs;
        int sources = input.SourceCount, relays = input.RelayCount;
        int perNode = input.Air.Key == null ? WorkPerNode : WorkPerNode + TagWorkPerNode;
        long around = WorkPerBlock + perNode * (sources + relays) + WorkPerGain * sources * relays;

        // In some regimes a unit takes a turn and a half.
        long work = (leftUs * 1_000 / unitNs - around) * 2 / 3;
        return work < 0 ? 0 : work < int.MaxValue ? (int)work : int.MaxValue - 1;
    }
}
