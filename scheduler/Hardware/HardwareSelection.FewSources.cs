namespace Wpccn.Scheduler;

// Single moves miss what takes several at once, such as two sources that must change relays. Few open sources leave
// few assignments, so branch and bound tries them all.
internal abstract partial class HardwareSelection
{
    private const int FewSources = 9;
    private const int FewAssignments = 20_000;

    // The search gives up after this work, over the count of sources. Small networks seldom need more, and in large
    // ones a missed assignment matters less than the time.
    private const double MostSearchWork = 90_000;

    // By rank: the best options so far, and a bound below the cost of the sources from that rank on.
    private readonly int[] _bestOption = new int[FewSources];
    private readonly double[] _restS = new double[FewSources + 1];
    private double _bestS;
    private int _workLimit;

    /// <summary>Improves on <see cref="PlaceAll"/>, whose harvest is given.</summary>
    protected void Improve(double harvestS)
    {
        if (_openCount < 2 || Network.RelayCount == 0) return;
        DropThoseAtEase();
        if (!_searches || !AreFew()) MoveSingly(harvestS, allAtFirst: true);
        else if (!TryAll(harvestS)) MoveSingly(Routes.HarvestS(_leastHarvestS), allAtFirst: true);
    }

    // Raises the least harvest to what each source needs on its strongest link. A source that goes direct at the top
    // rate within that harvest is then settled, and one that has no link is past help.
    private void DropThoseAtEase()
    {
        double[] gains = Network.SourceGain;
        int options = Network.RelayCount + 1, kept = 0;
        for (int rank = 0; rank < _openCount; rank++)
        {
            int source = _open[rank], row = source * options, strongest = 0;
            if (_directNeedS[source] > _leastHarvestS && Routes.RelayOf[source] >= 0 && !Radio.SlowerCanSave)
            {
                for (int option = 1; option < options; option++)
                {
                    if (gains[row + option] > gains[row + strongest]) strongest = option;
                }
                double needS = Routes.OwnNeedS(source, strongest);
                if (needS > _leastHarvestS) _leastHarvestS = needS;
                Result.WorkSpent += Work.Scan * options;
            }
            Result.WorkSpent += Work.Link;
            if (Routes.RelayOf[source] != 0 || !Routes.IsQuickWithin(source, _leastHarvestS)) _open[kept++] = source;
        }
        _openCount = kept;
    }

    private bool AreFew()
    {
        int assignments = 1;
        for (int rank = 0; rank < _openCount && assignments <= FewAssignments; rank++)
        {
            assignments *= Network.RelayCount + 1;
        }
        return _openCount <= FewSources && assignments <= FewAssignments;
    }

    // Tells whether it ran to its end.
    private bool TryAll(double harvestS)
    {
        if (!MayWork(0)) return true;
        HardwareRoutes routes = Routes;
        _bestS = harvestS + routes.CostS();
        for (int rank = 0; rank < _openCount; rank++)
        {
            _bestOption[rank] = routes.RelayOf[_open[rank]];
            if (_bestOption[rank] >= 0) routes.Take(_open[rank]);
        }
        int count = 0;
        for (int rank = 0; rank < _openCount; rank++)
        {
            if (_bestOption[rank] < 0)
            {
                if (!FitsAlone(_open[rank])) continue;
                _bestS = Link.Never;
            }
            _open[count] = _open[rank];
            _bestOption[count++] = _bestOption[rank];
        }
        _openCount = count;
        _restS[count] = 0;
        for (int rank = count - 1; rank >= 0; rank--) _restS[rank] = _restS[rank + 1] + routes.LeastCostS(_open[rank]);

        _workLimit = Result.WorkSpent + (int)(MostSearchWork / Network.SourceCount);
        if (count > 0) Branch(0, routes.CostS(), routes.HarvestS(_leastHarvestS));
        for (int rank = 0; rank < count; rank++)
        {
            if (_bestOption[rank] >= 0) routes.TryPut(_open[rank], _bestOption[rank]);
        }
        return Result.WorkSpent <= _workLimit;
    }

    private bool FitsAlone(int source)
    {
        int option = Network.RelayCount;
        while (option > 0 && Routes.Try(source, option, 0, Link.Never) == Link.Never) option--;
        return option > 0;
    }

    // Tries each option for the source of this rank, with the cost and the harvest of all that are placed.
    private void Branch(int rank, double costS, double harvestS)
    {
        HardwareRoutes routes = Routes;
        double[] gains = Network.SourceGain;
        int source = _open[rank], row = source * (Network.RelayCount + 1);
        int last = routes.IsQuickWithin(source, harvestS) ? 0 : Network.RelayCount;
        double directGain = _directNeedS[source] < Link.Never ? gains[row] : 0;
        Result.WorkSpent += BoundWork;
        for (int option = 0; option <= last; option++)
        {
            if (option > 0 ? gains[row + option] <= directGain : directGain == 0) continue;
            double limitS = _bestS * (1 - LeastGain) - costS - _restS[rank + 1];
            double totalS = routes.Try(source, option, harvestS, limitS);
            if (totalS >= limitS) continue;
            if (rank + 1 == _openCount)
            {
                _bestS = costS + totalS;
                for (int placed = 0; placed < rank; placed++) _bestOption[placed] = routes.RelayOf[_open[placed]];
                _bestOption[rank] = option;
                continue;
            }
            if (Result.WorkSpent > _workLimit || !MayWork(0)) return;
            routes.Put(source, option);
            Branch(rank + 1, costS + totalS - routes.TriedHarvestS, routes.TriedHarvestS);
            routes.Take(source);
        }
    }
}
