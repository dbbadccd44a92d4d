namespace Wpccn.Sx1262;

/// <summary>A long command, kept in the form in which it is sent.</summary>
internal sealed class Command
{
    public readonly ushort[] Words;
    public readonly int Opcode;

    /// <summary>A transfer overwrites what it sends, so it is given a copy here.</summary>
    public readonly ushort[] Copy;

    public Command(int opcode, long arguments)
    {
        Opcode = opcode;
        Words = new ushort[(opcode / Sx1262.Opcode.Bytes + 1) / 2];
        Copy = new ushort[Words.Length];
        Set(arguments);
    }

    /// <summary>Writes eight registers from an address on. The first value must be below 0x80.</summary>
    public static Command ToRegisters(int address, long values)
    {
        var command = new Command(Sx1262.Opcode.WriteEightRegisters, values);
        command.Words[0] |= (ushort)(address & 0xFF00);
        command.Words[1] |= (byte)address;
        return command;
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
