namespace Wpccn.BenchBoard;

/// <summary>One recorded step of an AP: when it was, and the frames that it took.</summary>
internal sealed class Step
{
    public long NowUs;
    public ushort[][] Frames = new ushort[0][];
    public Step? Next;
}
