namespace Wpccn.Firmware;

/// <summary>
/// Converts reported gains to linear ones, on the low side, by two look-ups in place of an exponential.
/// </summary>
/// <remarks>
/// A gain's high byte picks a coarse factor and its low byte a fine one. Storing each as a float adds 6e-8 to the error
/// that <see cref="CentiDb.Below"/> covers. The lowest coarse step, under -325 dB, holds "no link" and gives 0.
/// </remarks>
internal sealed class GainTable
{
    private const int Steps = 256;

    private readonly float[] _coarse = new float[Steps];
    private readonly float[] _fine = new float[Steps];

    public GainTable()
    {
        for (int i = 0; i < Steps; i++)
        {
            _coarse[i] = i == 0 ? 0 : (float)(CentiDb.ToRatio(CentiDb.NoLink + i * Steps) * CentiDb.Below);
            _fine[i] = (float)CentiDb.ToRatio(i);
        }
    }

    public double Of(int centiDb) => (double)_coarse[(centiDb - CentiDb.NoLink) >> 8] * _fine[centiDb & 0xFF];

    /// <summary>
    /// Converts a run of gains into every <paramref name="stride"/>th element from <paramref name="to"/> on.
    /// </summary>
    public void Convert(short[] centiDb, int from, int count, double[] gains, int to, int stride)
    {
        float[] coarse = _coarse, fine = _fine;
        for (count += from; from < count; from++, to += stride)
        {
            int step = centiDb[from] - CentiDb.NoLink;
            gains[to] = (double)coarse[step >> 8] * fine[step & 0xFF];
        }
    }
}
