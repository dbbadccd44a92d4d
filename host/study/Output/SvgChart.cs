using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>Draws a chart as SVG, for which OxyPlot needs no native library and no installed font.</summary>
internal static class SvgChart
{
    private const int Width = 760, FrameHeight = 130, PanelHeight = 230, LonePanelHeight = 360;
    private const int AloneWidth = 580, AloneHeight = 320;
    private const string Font = "Arial";
    private const double PanelGap = 0.03;
    private const int MostMarkedPoints = 30;
    private const double RangeForLogX = 50, RangeForLogY = 5;

    private static readonly OxyColor Grid = OxyColor.Parse("#E4E4E4");

    // Colours that stay apart for colour-blind readers, each with a marker of its own.
    private static readonly (string Color, MarkerType Marker)[] Styles =
    [
        ("#0072B2", MarkerType.Circle), ("#56B4E9", MarkerType.Square), ("#882255", MarkerType.Star),
        ("#E69F00", MarkerType.Triangle), ("#009E73", MarkerType.Diamond), ("#D55E00", MarkerType.Square),
        ("#CC79A7", MarkerType.Triangle), ("#999933", MarkerType.Diamond), ("#777777", MarkerType.Cross),
        ("#000000", MarkerType.Plus), ("#332288", MarkerType.Star), ("#663300", MarkerType.Circle),
        ("#EE3377", MarkerType.Diamond), ("#44AA99", MarkerType.Square),
    ];

    public static string Draw(Chart chart) => Export(
        Model(chart, StyleOrder(chart)), Width,
        FrameHeight + (chart.Panels.Count == 1 ? LonePanelHeight : chart.Panels.Count * PanelHeight));

    /// <summary>One panel, in the styles that it has in its chart, for a page that gives it a caption.</summary>
    public static string DrawAlone(Chart chart, Panel panel)
    {
        PlotModel model = Model(chart with { Panels = [panel] }, StyleOrder(chart));
        model.Title = model.Subtitle = null;
        return Export(model, AloneWidth, AloneHeight);
    }

    private static PlotModel Model(Chart chart, List<string> names)
    {
        IEnumerable<Line> lines = chart.Panels.SelectMany(panel => panel.Lines);
        PlotModel model = Frame(chart);
        model.Axes.Add(XAxis(chart.XLabel, [.. lines.SelectMany(line => line.Points).Select(point => point.X)]));
        foreach (var (index, panel) in chart.Panels.Index())
        {
            string key = $"{index}";
            List<Series> series =
            [
                .. panel.Lines.Where(line => line.Points.Any(point => point.Y > panel.Floor))
                    .SelectMany(line => Plot(line, names.IndexOf(line.Name), panel, key)),
            ];
            model.Axes.Add(YAxis(panel, key, index, chart.Panels.Count));
            foreach (Series one in series)
            {
                one.RenderInLegend &= !model.Series.Any(other => other.Title == one.Title);
                model.Series.Add(one);
            }
            if (chart.Shade is { } shade) model.Annotations.Add(Shade(shade.From, shade.To, key));
        }
        return model;
    }

    private static string Export(PlotModel model, int width, int height)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = height,
            IsDocument = false,
            TextMeasurer = new Ruler(),
        };
        XElement svg = XElement.Parse(exporter.ExportToString(model));
        // Without a view box, a page that narrows the image would crop it.
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        foreach (XAttribute font in svg.Descendants().Attributes("font-family")) font.Value = $"{Font}, sans-serif";
        return $"{svg}\n";
    }

    // A solver of ours has the same style in every plot.
    private static List<string> StyleOrder(Chart chart)
    {
        string[] names = [.. chart.Panels.SelectMany(panel => panel.Lines).Select(line => line.Name)];
        return [.. (names.Any(SolverCatalog.Names.Contains) ? SolverCatalog.Names : []).Union(names)];
    }

    private static PlotModel Frame(Chart chart) => new()
    {
        Title = chart.Title,
        Subtitle = chart.Subtitle,
        DefaultFont = Font,
        TitlePadding = 8,
        Padding = new OxyThickness(8, 14, 8, 8),
        TitleFontSize = 16,
        SubtitleFontSize = 12,
        Background = OxyColors.White,
        PlotAreaBorderThickness = new OxyThickness(0),
        PlotMargins = new OxyThickness(72, 6, 6, 46),
        Culture = CultureInfo.InvariantCulture,
        Legends =
        {
            new Legend { LegendPlacement = LegendPlacement.Outside, LegendSymbolLength = 26, LegendLineSpacing = 5 },
        },
    };

    private static Axis XAxis(string label, double[] places)
    {
        Axis axis = Ruled(Fitting(places, RangeForLogX), label, AxisPosition.Bottom);
        if (axis is LinearAxis && places.All(double.IsInteger)) axis.MinimumMajorStep = axis.MinimumMinorStep = 1;
        axis.MinimumPadding = axis.MaximumPadding = 0.03;
        return axis;
    }

    private static Axis YAxis(Panel panel, string key, int index, int count)
    {
        var heights = panel.Lines.SelectMany(line => line.Points).Select(point => point.Y).Where(y => y > panel.Floor);
        Axis axis = Ruled(Fitting([.. heights], RangeForLogY), panel.YLabel, AxisPosition.Left);
        axis.IntervalLength = 36;
        double share = (1 + PanelGap) / count;
        (axis.Key, axis.EndPosition) = (key, 1 - index * share);
        axis.StartPosition = axis.EndPosition - share + PanelGap;
        axis.MinimumPadding = axis.MaximumPadding = 0.05;
        return axis;
    }

    private static Axis Fitting(double[] values, double rangeForLog) =>
        values.Length > 0 && values.Min() > 0 && values.Max() >= rangeForLog * values.Min()
            ? new LogarithmicAxis()
            : new LinearAxis();

    private static Axis Ruled(Axis axis, string label, AxisPosition position)
    {
        (axis.Title, axis.Position, axis.AxisTitleDistance) = (label, position, 8);
        axis.MajorGridlineStyle = axis.AxislineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Grid;
        axis.LabelFormatter = value => value.ToString(
            value == 0 || Math.Abs(value) is >= 1e-4 and < 1e6 ? "0.########" : "0.##e0", CultureInfo.InvariantCulture);
        return axis;
    }

    private static IEnumerable<Series> Plot(Line line, int style, Panel panel, string key)
    {
        var (hex, marker) = Styles[style % Styles.Length];
        OxyColor color = OxyColor.Parse(hex);
        if (line.Band.Count > 0 && line.Band.All(interval => interval.Low > 0))
        {
            OxyColor faint = OxyColor.FromAColor(36, color);
            var band = new AreaSeries { YAxisKey = key, Color = OxyColors.Transparent, Fill = faint };
            band.Points.AddRange(line.Band.Select(interval => new DataPoint(interval.X, interval.Low)));
            band.Points2.AddRange(line.Band.Select(interval => new DataPoint(interval.X, interval.High)));
            yield return band;
        }
        var series = new LineSeries
        {
            Title = line.IsBaseline ? null : line.Name,
            YAxisKey = key,
            Color = color,
            StrokeThickness = 1.5,
            LineStyle = line.IsBaseline ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = line.IsBaseline || line.Points.Count > MostMarkedPoints ? MarkerType.None : marker,
            MarkerSize = 3.5,
            MarkerFill = color,
            MarkerStroke = color,
        };
        series.Points.AddRange(
            line.Points.Select(point => point.Y > panel.Floor ? new DataPoint(point.X, point.Y) : DataPoint.Undefined));
        yield return series;
    }

    private static RectangleAnnotation Shade(double from, double to, string key) => new()
    {
        MinimumX = from,
        MaximumX = to,
        YAxisKey = key,
        Fill = OxyColor.FromAColor(28, OxyColors.Black),
        Layer = AnnotationLayer.BelowSeries,
    };

    // OxyPlot's built-in font metrics give points where its SVG wants pixels, so text would overlap and be clipped.
    private sealed class Ruler() : PdfRenderContext(Width, FrameHeight, OxyColors.White)
    {
        private const double PixelsPerPoint = 96.0 / 72;

        // Where Arial is missing, a browser may take a face as wide as DejaVu Sans.
        private const double WidestFace = 1.2;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize * PixelsPerPoint, fontWeight);
            return new OxySize(WidestFace * size.Width, size.Height);
        }
    }
}
