namespace Wpccn.Model;

/// <summary>
/// Follows a trace's times, to learn its span, whether they are dates or a count in any unit, and whether dates put the
/// day or the month first.
/// </summary>
internal sealed class TraceClock(K7Table table)
{
    private readonly Reading _dayFirst = new(), _monthFirst = new();
    private string? _lastText;
    private K7Time _lastTime;
    private InputException? _doubt;
    private bool _hasDate, _isCounting;
    private double _firstCount = double.MaxValue, _lastCount = double.MinValue;

    /// <summary>The time of the table's current row.</summary>
    public K7Time Read()
    {
        string text = table[K7Column.DateTime];
        if (text == _lastText) return _lastTime;
        K7Time time = K7Time.Parse(text);
        if (time == default)
        {
            throw table.Error(K7Column.DateTime, "is not a date and time like 2018-01-11 16:32:22, nor a number");
        }
        (_lastText, _lastTime) = (text, time);
        _hasDate |= time.Count is null;
        _isCounting |= time is { DayFirst: null, MonthFirst: null };
        if (_hasDate && _isCounting) throw table.Error(K7Column.DateTime, "mixes dates with times that count from 0");
        _firstCount = Math.Min(_firstCount, time.Count ?? _firstCount);
        _lastCount = Math.Max(_lastCount, time.Count ?? _lastCount);
        if (_isCounting) return time;

        _dayFirst.Add(time.DayFirst);
        _monthFirst.Add(time.MonthFirst);
        if (!_dayFirst.Fits && !_monthFirst.Fits)
        {
            throw table.Error(K7Column.DateTime, "has day and month in another order than an earlier row");
        }
        if (time.DayFirst != time.MonthFirst)
        {
            _doubt ??= table.Error(K7Column.DateTime, "may have the day or the month first; write it year-month-day");
        }
        return time;
    }

    /// <summary>After the last row: what share of the span a time is.</summary>
    public Func<K7Time, double> Finish()
    {
        if (_isCounting)
        {
            double span = Math.Max(_lastCount - _firstCount, double.Epsilon);
            return time => (time.Count!.Value - _firstCount) / span;
        }
        bool dayFirst = IsDayFirst();
        Reading reading = dayFirst ? _dayFirst : _monthFirst;
        double spanTicks = Math.Max(reading.LastTicks - reading.FirstTicks, 1);
        return time => (time.Ticks(dayFirst)!.Value - reading.FirstTicks) / spanTicks;
    }

    private bool IsDayFirst()
    {
        if (_doubt is null || _dayFirst.Fits != _monthFirst.Fits) return _dayFirst.Fits;
        // Within one day, both readings put the rows at the same shares of the span.
        if (_dayFirst.IsOneDay && _monthFirst.IsOneDay) return true;
        bool dayFits = _dayFirst.FirstDay == table.StartDay, monthFits = _monthFirst.FirstDay == table.StartDay;
        if (dayFits != monthFits) return dayFits;
        throw _doubt;
    }

    private sealed class Reading
    {
        public bool Fits { get; private set; } = true;

        public long FirstTicks { get; private set; } = long.MaxValue;

        public long LastTicks { get; private set; }

        public DateOnly FirstDay => DateOnly.FromDateTime(new DateTime(FirstTicks));

        public bool IsOneDay => FirstTicks / TimeSpan.TicksPerDay == LastTicks / TimeSpan.TicksPerDay;

        public void Add(long? ticks)
        {
            Fits &= ticks is not null;
            FirstTicks = Math.Min(FirstTicks, ticks ?? FirstTicks);
            LastTicks = Math.Max(LastTicks, ticks ?? LastTicks);
        }
    }
}
