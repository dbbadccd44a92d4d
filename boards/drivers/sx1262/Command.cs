namespace Wpccn.Sx1262;

/// <summary>A long command, kept in the form in which it is sent.</summary>
internal sealed class Command
{
    public readonly ushort[] Words;
    public readonly int Opcode;

    public Command(int opcode, long arguments)
    {
        Opcode = opcode;
        Words = new ushort[(opcode / Sx1262.Opcode.Bytes + 1) / 2];
        Set(arguments);
    }

    /// <summary>Takes as many low bytes of the arguments as the command has, highest first.</summary>
    public void Set(long arguments)
    {
        ushort[] words = Words;
        int word = words.Length - 1;
        if ((Opcode & Sx1262.Opcode.Bytes) != 0)
        {
            words[word--] = (byte)arguments;
            arguments >>= 8;
        }
        for (; word > 0; word--, arguments >>= 16)
        {
            int pair = (int)arguments;
            words[word] = (ushort)((pair << 8) | ((pair >> 8) & 0xFF));
        }
        words[0] = (ushort)(Opcode | ((int)arguments << 8));
    }
}
