namespace Wpccn.Board;

/// <summary>
/// Spells entries for the console: <c>wpccn-out VERSION BOOT LINE BLOCK KIND NUMBER… xPAYLOAD CHECK</c>. Lines are
/// numbered from 0 at each boot, so that a reader can tell how many it has missed.
/// </summary>
/// <remarks>
/// The check is FNV-1a in 32 bits, taken a value at a time: each number, the kind's letter, each byte of the payload.
/// A CRC of the text would cost the interpreter ten times as much as the rest of the line.
/// </remarks>
internal sealed class ConsoleLine
{
    public const string Prefix = "wpccn-out";
    public const int Version = 1;
    public const int FirstCheck = unchecked((int)0x811C9DC5);
    public const int CheckFactor = 16_777_619;

    private const int LongestNumber = 12;

    private readonly int _boot;
    private readonly char[] _hex = "0123456789ABCDEF".ToCharArray();
    private char[]? _text;
    private int _length;
    private int _check;
    private int _line;

    public ConsoleLine(int boot) => _boot = boot;

    /// <summary>The next line, for the entry at <paramref name="at"/>. This allocates.</summary>
    public string Spell(int block, Entries entries, int at)
    {
        int numbers = entries.Numbers(at), payload = entries.PayloadAt(at), end = entries.After(at);
        char[] text = _text = new char[LongestNumber * (numbers + 6) + 2 * (end - payload)];
        _length = 0;
        _check = FirstCheck;
        Add(Version);
        Add(_boot);
        Add(_line++);
        Add(block);
        text[_length++] = ' ';
        text[_length++] = (char)entries.Kind(at);
        _check = (_check ^ (int)entries.Kind(at)) * CheckFactor;
        for (int i = 0; i < numbers; i++) Add(entries.Number(at, i));
        if (payload < end) AddPayload(entries.Bytes, payload, end);
        text[_length++] = ' ';
        for (int shift = 28; shift >= 0; shift -= 4) text[_length++] = _hex[(_check >> shift) & 15];
        _text = null;
        return Prefix + new string(text, 0, _length);
    }

    private void Add(int number)
    {
        char[] text = _text!;
        int at = _length;
        _check = (_check ^ number) * CheckFactor;
        text[at++] = ' ';

        // The digits come from the negative, since the least number has no positive.
        if (number < 0) text[at++] = '-';
        else number = -number;
        for (int rest = number; rest < -9; rest /= 10) at++;
        _length = at + 1;
        do
        {
            text[at--] = (char)('0' - number % 10);
            number /= 10;
        }
        while (number != 0);
    }

    private void AddPayload(byte[] bytes, int from, int end)
    {
        char[] text = _text!, hex = _hex;
        int at = _length, check = _check;
        text[at++] = ' ';
        text[at++] = 'x';
        for (; from < end; from++)
        {
            int value = bytes[from];
            check = (check ^ value) * CheckFactor;
            text[at++] = hex[value >> 4];
            text[at++] = hex[value & 15];
        }
        _length = at;
        _check = check;
    }
}
