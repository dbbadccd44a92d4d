using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Gateway;

/// <summary>Reads keys, passwords and certificates. No error quotes what a file holds.</summary>
internal static class SecretFile
{
    private const int MostCharacters = 1 << 20;

    /// <summary>The network key, alone in a file or in a board's settings.</summary>
    public static byte[] ReadKey(string path)
    {
        string text = Read(path).Trim();
        if (text.Length == 32 && text.All(char.IsAsciiHexDigit)) return Convert.FromHexString(text);
        return (text.Contains('{') ? SettingsConverter.ReadJson(path).Air.Key : null)
            ?? throw new InputException($"{path}: expected 32 hexadecimal digits, or settings that have air.key");
    }

    public static string ReadPassword(string path) => Read(path).Split('\r', '\n')[0] is { Length: > 0 } password
        ? password
        : throw new InputException($"{path}: its first line, which should be the password, is empty");

    public static X509Certificate2Collection ReadAuthorities(string path)
    {
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPem(Read(path));
        }
        catch (CryptographicException error)
        {
            throw new InputException($"{path}: a certificate in it is damaged", error);
        }
        return certificates.Count > 0 ? certificates : throw new InputException($"{path}: holds no PEM certificate");
    }

    private static string Read(string path)
    {
        using var reader = new StreamReader(InputFile.Open(path));
        char[] text = new char[MostCharacters];
        return new string(text, 0, reader.ReadBlock(text));
    }
}
