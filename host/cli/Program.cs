using System.CommandLine;
using System.Runtime.InteropServices;
using Wpccn.Model;
using Wpccn.Nano;

namespace Wpccn.Cli;

/// <summary>The <c>wpccn</c> command.</summary>
internal static class Program
{
    /// <summary>Every command.</summary>
    public static RootCommand Commands(Terminal terminal) =>
        new("Schedule, emulate and test a wirelessly powered cell with relays.")
        {
            RunCommand.Create(terminal),
            SolveCommand.Create(terminal),
            ImageCommand.Create(terminal),
            StudyCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            DissectorCommand.Create(terminal),
            BenchCommand.Create(terminal),
            SettingsCommand.Create(terminal),
            FlashCommand.Create(terminal),
            RigCommand.Create(terminal),
            GatewayCommand.Create(terminal),
        };

    /// <summary>Runs one command line and gives its exit status.</summary>
    public static int Run(string[] args, Terminal terminal)
    {
        ParseResult parsed = Commands(terminal).Parse(args);
        if (UsageError.Find(parsed) is { } mistake)
        {
            terminal.Error.WriteLine($"wpccn: {mistake}");
            return ExitStatus.BadInput;
        }
        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception error) when (Explain(error) is var (status, message))
        {
            terminal.Error.WriteLine($"wpccn: {message}");
            return status;
        }
    }

    /// <summary>What to tell the user; null for a defect of ours, whose stack trace is worth having.</summary>
    private static (int Status, string Message)? Explain(Exception error) => error switch
    {
        _ when StandardPipe.IsClosed(error) => (ExitStatus.Failed, "stopped: the output's reader has closed it"),
        InputException => (ExitStatus.BadInput, error.Message),
        OperationCanceledException => (ExitStatus.Failed, "interrupted"),
        NanoToolException or IOException or UnauthorizedAccessException => (ExitStatus.Failed, error.Message),
        AggregateException { InnerException: { } first } => Explain(first),
        _ => null,
    };

    private static int Main(string[] args)
    {
        using var interrupt = new CancellationTokenSource();
        StandardPipe.Watch(interrupt.Cancel);
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        List<PosixSignalRegistration> handlers = [.. signals.Select(s => PosixSignalRegistration.Create(s, OnSignal))];
        try
        {
            return Run(args, new Terminal(Console.Out, Console.Error, interrupt.Token));
        }
        finally
        {
            handlers.ForEach(handler => handler.Dispose());
        }

        // The first Ctrl-C asks the command to wind up. A second one, or another signal, ends the process. But a
        // gateway may hold readings that are nowhere else, and SIGTERM is how a service manager stops it.
        void OnSignal(PosixSignalContext context)
        {
            context.Cancel = (context.Signal == PosixSignal.SIGINT && !interrupt.IsCancellationRequested)
                || (context.Signal == PosixSignal.SIGTERM && args is ["gateway", ..]);
            if (!context.Cancel) OutputFile.DiscardDrafts();
            interrupt.Cancel();
        }
    }
}
