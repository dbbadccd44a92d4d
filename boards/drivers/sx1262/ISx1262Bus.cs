namespace Wpccn.Sx1262;

/// <summary>The wires to the chip: SPI in mode 0 with its chip select, the busy pin and the reset pin.</summary>
public interface ISx1262Bus
{
    /// <summary>Whether the busy pin is high.</summary>
    bool IsBusy { get; }

    /// <summary>Pulls the reset pin low, or lets it go.</summary>
    void HoldReset(bool held);

    /// <summary>Exchanges the whole array in place, under one chip select. Each word's low byte goes first.</summary>
    /// <remarks>The driver prefers this, because System.Device.Spi allocates for bytes but not for words.</remarks>
    void TransferWords(ushort[] words);

    /// <summary>Exchanges bytes in place. Used only if the self-test finds that whole words do not work.</summary>
    void TransferBytes(byte[] bytes, int length);
}
