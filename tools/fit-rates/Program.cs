namespace Wpccn.FitRates;

/// <summary>Prints the fits of scheduler/Timing/Rates.cs: <c>dotnet run --project tools/fit-rates</c>.</summary>
internal static class Program
{
    private static void Main()
    {
        foreach (Target target in Target.All)
        {
            Fit fit = Remez.Solve(target);
            Console.WriteLine($"// {target.Name}: within {fit.Error:0.0e0}\n{fit.Text(target.Variable)}\n");
        }
    }
}
