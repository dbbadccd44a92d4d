using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Wpccn.Tests.Gateway;

/// <summary>A serial port under a steady name, as udev gives one. Disposing of it pulls the plug.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    // O_RDWR, O_NOCTTY and O_CLOEXEC.
    private const int Flags = 0x2 | 0x100 | 0x80000;

    private readonly string _link;
    private readonly FileStream _master;

    public PseudoTerminal(string link)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && File.Exists("/dev/ptmx"), "Needs Linux's pseudo-terminals.");
        int master = Open(Flags);
        Assert.Equal(0, Unlock(master));
        _master = new FileStream(new SafeFileHandle(master, ownsHandle: true), FileAccess.Write, bufferSize: 0);
        File.CreateSymbolicLink(_link = link, Marshal.PtrToStringAnsi(NameOf(master))!);
    }

    public void Write(string text) => _master.Write(Encoding.Latin1.GetBytes(text));

    public void Dispose()
    {
        File.Delete(_link);
        _master.Dispose();
    }

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int Open(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname")]
    private static extern nint NameOf(int master);
}
