namespace Wpccn.Esp32;

/// <summary>The stock image of a source or a relay.</summary>
internal static class Program
{
    public static void Main() => new NodeBoard(new UptimeSensor()).RunForever();
}
