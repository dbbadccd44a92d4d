using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Wpccn.Board;

namespace Wpccn.Tests.Gateway;

public sealed class MqttTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Printer _ap = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void ReadingsStoredEarlierArePublishedOnceInOrderAndStatusIsRetained()
    {
        using var broker = new Mosquitto();
        string db = _folder.PathOf("db"), cell = _folder.Write("lab #1+2.json", "{}");
        CommandResult.Of("gateway", "--console", _folder.Write("a", _ap.Readings(3, 0, 450)), "--db", db);
        string console = _folder.Write(
            "b", _ap.Reading(3, 450) + _ap.Line(EntryKind.Node, [3, -3_012, short.MinValue, 1_500, 0x82, 0]));
        string[] args = ["gateway", "--console", console, "--db", db, "--mqtt", broker.Address, "--cell", cell];

        Assert.Equal(0, CommandResult.Of(args).Status);
        Assert.Equal(0, CommandResult.Of(args).Status);

        RunningGateway.Await(() => broker.Heard("availability").Count == 4);
        Assert.Equal(["online", "offline", "online", "offline"], broker.Heard("wpccn/lab _1_2/availability"));
        Assert.Equal(
            RunningGateway.Rows(db),
            RunningGateway.ReadingsIn(string.Join('\n', broker.Heard("wpccn/lab _1_2/S3/up"))));
        broker.HearOnlyRetained();
        broker.Hears(
            "wpccn/lab _1_2/S3/status",
            """ "downlinkDb":-30.12,"uplinkDb":null,"storedJ":0.0015,"route":"R2","silentBlocks":0""".Trim());
        Assert.Empty(broker.Heard("/up"));
    }

    [SkippableFact]
    public void RetainedAndMisaddressedCommandsAreNamedAndNotSent()
    {
        using var broker = new Mosquitto();
        broker.Publish("wpccn/cell/S1/down", """{"id": 1, "payload": "01"}""", retain: true);
        using var gateway = new RunningGateway("--listen", "0", "--mqtt", broker.Address);
        gateway.Says("ignored the retained command on wpccn/cell/S1/down");

        broker.Publish("wpccn/cell/R1/down", """{"id": 2, "payload": "01"}""");
        broker.Publish("wpccn/cell/S1/down", """{"id": 3, "payload": "01", "lifeS": 0.01}""");

        broker.Hears("wpccn/cell/S1/status", """ "command":{"id":3,"state":"expired" """.Trim());
        Assert.Contains("wpccn/cell/R1/down: that is not a source", gateway.Error);
    }

    [SkippableTheory]
    [InlineData("right", true, "127.0.0.1", "publishing to")]
    [InlineData("wrong", true, "127.0.0.1", "cannot publish .* refuses the login")]
    [InlineData("right", false, "127.0.0.1", "cannot publish .* certificate")]
    [InlineData("right", true, "127.0.0.2", "cannot publish .* certificate")]
    public void TlsNeedsAuthorityNameAndPassword(string password, bool trusted, string certified, string message)
    {
        // Mosquitto's own format: PBKDF2 with SHA-512.
        byte[] salt = new byte[12];
        byte[] hash = Rfc2898DeriveBytes.Pbkdf2("right"u8, salt, 101, HashAlgorithmName.SHA512, 64);
        string users =
            _folder.Write("users", $"lab:$7$101${Convert.ToBase64String(salt)}${Convert.ToBase64String(hash)}");
        string certificate = Certify("broker", certified);
        using var broker = new Mosquitto(
            $"password_file {users}\ncertfile {certificate}\nkeyfile {_folder.PathOf("broker.key")}");

        using var gateway = new RunningGateway(
            "--listen", "0", "--mqtt", $"127.0.0.1:{broker.SecondPort}", "--mqtt-user", "lab",
            "--mqtt-password-file", _folder.Write("password", $"{password}\r\n"),
            "--mqtt-ca", trusted ? certificate : Certify("other", certified));

        Assert.Matches(message, gateway.Says("(cannot publish|publishing to).*\n").Value);
        Assert.DoesNotContain(password, gateway.Error);
    }

    private string Certify(string name, string address)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(address));
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return _folder.Write($"{name}.pem", certificate.ExportCertificatePem());
    }
}
