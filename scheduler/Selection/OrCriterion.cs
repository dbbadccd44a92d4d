namespace Wpccn.Scheduler;

/// <summary>
/// The OR criterion, from which every search starts: each source takes the route whose worse hop is best.
/// </summary>
/// <remarks>A hop's score is its sender's harvested power times its gain, and a route's is the lower of two.</remarks>
internal sealed class OrCriterion
{
    private const double RuledOut = -1;

    private readonly ITimesAndPowers _step;

    // A score above this needs no word from the step.
    private readonly double _sureW;

    // The score of each option's second hop.
    private readonly double[] _onwardW;

    // Each option's score for the source at hand.
    private readonly double[] _scoreW;

    private Network _network = null!;
    private Schedule _schedule = null!;

    public OrCriterion(int maxRelays, ITimesAndPowers step)
    {
        _step = step;
        _sureW = step is PaperTiming ? Link.FaintW : Link.Never;
        _scoreW = new double[maxRelays + 1];
        _onwardW = new double[maxRelays + 1];
        _onwardW[0] = Link.Never;
    }

    /// <summary>Takes on a network, and gives each source its best option or the reason why it has none.</summary>
    public void Select(Network network, Schedule schedule)
    {
        _network = network;
        _schedule = schedule;
        double[] gains = network.SourceGain, onwardW = _onwardW;
        int sources = network.SourceCount, options = network.RelayCount + 1;
        for (int option = 1; option < options; option++)
        {
            onwardW[option] = network.HarvestW[sources + option - 1] * network.RelayGain[option - 1];
        }
        for (int source = 0; source < sources; source++)
        {
            if (network.Bits[source] == 0) continue;
            double harvestW = network.HarvestW[source], bestW = 0;
            int best = 0, row = source * options;
            for (int option = 0; option < options; option++)
            {
                double scoreW = harvestW * gains[row + option];
                if (scoreW <= bestW || onwardW[option] <= bestW) continue;
                bestW = scoreW < onwardW[option] ? scoreW : onwardW[option];
                best = option;
            }
            schedule.RelayOf[source] = bestW > _sureW ? best : FirstAdmitted(source);
        }
        schedule.WorkSpent += Work.Option * sources * options;
    }

    /// <summary>Scores all of a source's options, for <see cref="TakeBest"/>.</summary>
    public void Score(int source)
    {
        int options = _network.RelayCount + 1;
        for (int option = 0; option < options; option++)
        {
            double firstW = _network.HarvestW[source] * _network.SourceGain[source * options + option];
            _scoreW[option] = firstW < _onwardW[option] ? firstW : _onwardW[option];
        }
        _schedule.WorkSpent += Work.Option * options;
    }

    /// <summary>Keeps an option from <see cref="TakeBest"/>.</summary>
    public void RuleOut(int option) => _scoreW[option] = RuledOut;

    /// <summary>
    /// Rules out the option with the highest score and returns it, or -1. Ties go to the lower option.
    /// </summary>
    public int TakeBest()
    {
        double[] scoreW = _scoreW;
        double highestW = 0;
        int best = -1;
        for (int option = _network.RelayCount; option >= 0; option--)
        {
            if (scoreW[option] < highestW) continue;
            highestW = scoreW[option];
            best = option;
        }
        if (best >= 0) scoreW[best] = RuledOut;
        return best;
    }

    /// <summary>Adds an option to a list that falls by score. Ties go to the option that was added first.</summary>
    /// <param name="list">One source's options.</param>
    /// <param name="count">How many it holds.</param>
    /// <param name="option">The new one.</param>
    /// <param name="firstW">The score of its first hop.</param>
    public void Insert(int[] list, int count, int option, double firstW)
    {
        double scoreW = firstW < _onwardW[option] ? firstW : _onwardW[option];
        for (; count > 0 && _scoreW[count - 1] < scoreW; count--)
        {
            _scoreW[count] = _scoreW[count - 1];
            list[count] = list[count - 1];
        }
        _scoreW[count] = scoreW;
        list[count] = option;
    }

    private int FirstAdmitted(int source)
    {
        Score(source);
        int reason = Schedule.OutOfRange;
        for (int option = TakeBest(); option >= 0; option = TakeBest())
        {
            int verdict = _step.Admit(_network, _schedule.RelayOf, source, option);
            if (verdict >= 0) return verdict;
            if (verdict < reason) reason = verdict;
        }
        return reason;
    }
}
