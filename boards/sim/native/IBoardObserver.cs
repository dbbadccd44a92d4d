using Wpccn.Firmware;

namespace Wpccn.StandIns;

/// <summary>Watches one emulated board. Each call comes when the cell's time has reached the board's.</summary>
internal interface IBoardObserver : IApplication
{
    /// <summary>The image has built its station, whose type is the image's own copy of the firmware's.</summary>
    void Started(object station);

    /// <summary>The AP's solver has returned.</summary>
    /// <returns>How many microseconds more it is to have taken.</returns>
    long Solved();

    /// <summary>A line on the console.</summary>
    void Printed(string line);
}
