using System.Runtime.ExceptionServices;

namespace Wpccn.Study;

/// <summary>Spreads networks over threads.</summary>
internal static class Workers
{
    /// <summary>The results by index. Each thread has its own tools, and a lone thread goes in order.</summary>
    public static TResult[] Map<TTools, TResult>(
        int count, int threads, Func<TTools> makeTools, Func<int, TTools, TResult> work, CancellationToken interrupt)
    {
        var results = new TResult[count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = interrupt };
        try
        {
            Parallel.For(0, count, options, makeTools, (index, _, tools) =>
            {
                results[index] = work(index, tools);
                return tools;
            }, _ => { });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
        return results;
    }
}
