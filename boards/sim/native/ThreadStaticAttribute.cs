namespace System;

/// <summary>
/// nanoFramework lacks this attribute, and .NET knows it by its name alone. On .NET it lets several cells run at once.
/// On nanoCLR a field so marked is shared, which does no harm, since the boards of one cell take turns.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class ThreadStaticAttribute : Attribute
{
}
