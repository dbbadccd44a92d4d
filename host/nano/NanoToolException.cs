namespace Wpccn.Nano;

/// <summary>One of nanoFramework's programs ran and failed. The message is all that a user sees.</summary>
public sealed class NanoToolException(string message) : Exception(message);
