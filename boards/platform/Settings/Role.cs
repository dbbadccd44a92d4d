namespace Wpccn.Board;

/// <summary>Which station a board is. Settings store these numbers.</summary>
public enum Role
{
    /// <summary>The AP.</summary>
    AccessPoint = 0,

    /// <summary>A source.</summary>
    Source = 1,

    /// <summary>A relay.</summary>
    Relay = 2,
}
