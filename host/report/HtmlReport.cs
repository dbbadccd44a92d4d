using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Report;

/// <summary>Turns a log into one web page that needs nothing else.</summary>
public static class HtmlReport
{
    /// <summary>The page unpacks this many blocks to show one of them.</summary>
    internal const int BlocksPerChunk = 256;

    /// <summary>Writes the whole page, or on any failure none of it, and gives the number of blocks.</summary>
    /// <param name="logPath">The log.</param>
    /// <param name="pagePath">Where the page goes.</param>
    /// <param name="timeLimit">How long to search for each block's optimum; zero leaves the optimum out.</param>
    /// <param name="progress">Is told the share done, roughly.</param>
    /// <param name="interrupt">Gives up.</param>
    /// <exception cref="InputException">The log is bad, or the page cannot be written.</exception>
    public static int Write(
        string logPath, string pagePath, TimeSpan timeLimit, Action<double> progress, CancellationToken interrupt) =>
        Write(logPath, pagePath, timeLimit, progress, _ => { }, interrupt);

    /// <summary>The same, and <paramref name="notice"/> is told of a cut last line, as the page is.</summary>
    public static int Write(
        string logPath, string pagePath, TimeSpan timeLimit, Action<double> progress, Action<string> notice,
        CancellationToken interrupt)
    {
        using var file = new OutputFile(pagePath);
        var page = new PageWriter(file.Stream);
        var overview = new Overview(logPath);
        var solver = new SolverOptions { TimeLimit = timeLimit, Interrupt = interrupt };
        double logBytes = File.Exists(logPath) ? new FileInfo(logPath).Length : 0;

        var blocks = BlockLog.Read(
            logPath,
            block => (Block: block, Needs: HarvestNeeds.Of(block),
                Optimum: timeLimit > TimeSpan.Zero ? Optimum.Of(block, solver) : null),
            bytes => progress(bytes / Math.Max(bytes, logBytes)),
            cut =>
            {
                overview.IsCut = true;
                notice(cut.Message);
            });
        IEnumerable<BlockDetail> details = blocks.Select(solved =>
        {
            interrupt.ThrowIfCancellationRequested();
            overview.Add(solved.Block, solved.Optimum, solved.Needs.Setter);
            return BlockDetail.Of(solved.Block, solved.Needs, overview.Totals.Nodes);
        });
        foreach (var (index, chunk) in details.Chunk(BlocksPerChunk).Index())
        {
            page.AddData($"blocks-{index}", chunk);
        }
        page.AddData("overview", overview);
        page.End();
        file.Commit();
        return overview.Numbers.Count;
    }
}
