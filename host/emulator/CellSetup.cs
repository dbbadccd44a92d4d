using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>A scenario in the terms of the firmware and the medium.</summary>
public sealed class CellSetup
{
    /// <summary>A block's demand is cut into payloads of at most this many bits.</summary>
    internal const int PayloadBits = 8 * RecordBuffer.MaxPayloadBytes;

    // How many blocks' demand a source may ask to send at once, to catch up.
    private const int BurstBlocks = 16;
    private const int LongestBurst = 63;

    private readonly IReadOnlyList<BoardSettings>? _given;

    internal CellSetup(Scenario scenario, Placement placement, IReadOnlyList<BoardSettings>? given = null)
    {
        RequireCapacity(scenario.SourceCount, scenario.RelayCount);
        Scenario = scenario;
        Nodes = [.. placement.Sources, .. placement.Relays];
        HasStores = Enumerable.Range(0, Nodes.Count).Any(node => StoreOf(node) > 0);
        Profile = CellProfile.Of(scenario);
        ProtocolSpec protocol = scenario.Protocol;
        Air = Profile.NewAir();
        Air.ApPowerW = scenario.ApPowerW;
        Air.Key = protocol.Key is null ? null : Convert.FromHexString(protocol.Key);
        Air.CellId = protocol.CellId;
        Air.Steady = protocol.Steady && scenario.Hardware is not null;
        Air.Version = FrameVersion();
        Ap = new AccessPointSettings
        {
            MaxSources = SourceCount,
            MaxRelays = RelayCount,
            Sources = Math.Min(protocol.KnownSources ?? SourceCount, SourceCount),
            Relays = Math.Min(protocol.KnownRelays ?? RelayCount, RelayCount),
            Algorithm = SolverCatalog.DeviceAlgorithm(scenario.Algorithm) ?? default,
            BandwidthHz = scenario.BandwidthHz,
            NoiseCentiDbmPerHz = Decibel.CeilingToCenti(scenario.NoiseDbmPerHz),
            MaxPowerCentiDbm = Decibel.FloorToCenti(Decibel.ToDbm(scenario.MaxPowerW)),
            LongestBlockUs = Microseconds(protocol.LongestBlockS),
            SolveWindowUs = Microseconds(protocol.SolveWindowS),
            WorkUnitNs = protocol.WorkUnitNs,
            ReportLifeBlocks = protocol.ReportLifeBlocks,
            MarginCentiDb = Decibel.CeilingToCenti(protocol.MarginDb),
            PeriodMs = int.CreateSaturating(1e3 * Math.Min(ShortestPeriodS, Nodes.Min(Profile.LongestRestS))),
            MaxDuty = protocol.MaxDuty,
            DutyWindowUs = Microseconds(protocol.DutyWindowS),
        };
        Physics = new Physics
        {
            BandwidthHz = scenario.BandwidthHz,
            NoiseDbmPerHz = scenario.NoiseDbmPerHz,
            MaxPowerW = scenario.MaxPowerW,
            PhyOverheadBytes = Air.PhyOverheadBytes,
        };
        Profile.Configure(Ap, Physics);
        if (given is not null)
        {
            RequireRoles(given);
            (_given, Air, Ap) = (given, given[0].Air, given[0].AccessPoint);
        }
        RequireFirmwareAccepts();
        if (scenario.Boards is not null) RequireBoardsAccept();
    }

    /// <summary>What it was made from.</summary>
    public Scenario Scenario { get; }

    /// <summary>What all the stations agree on.</summary>
    public AirSettings Air { get; }

    /// <summary>The AP's settings.</summary>
    public AccessPointSettings Ap { get; }

    /// <summary>The sources and then the relays. Node n has the port n + 1.</summary>
    public IReadOnlyList<ScenarioNode> Nodes { get; }

    /// <summary>How many of the nodes are sources.</summary>
    public int SourceCount => Scenario.SourceCount;

    /// <summary>How many are relays.</summary>
    public int RelayCount => Scenario.RelayCount;

    internal Physics Physics { get; }

    internal CellProfile Profile { get; }

    /// <summary>Whether nodes carry energy from one block to the next.</summary>
    internal bool KeepsEnergy => Profile.StartsEmpty || HasStores;

    /// <summary>Whether ideal nodes keep any.</summary>
    internal bool HasStores { get; }

    /// <summary>How often the sources need a block; 0 if one of them takes a reading in each.</summary>
    internal double ShortestPeriodS => Enumerable.Range(0, SourceCount).Where(source => DemandOf(source) > 0)
        .Select(source => PeriodOf(source) ?? 0).DefaultIfEmpty(Scenario.PeriodS ?? 0).Min();

    /// <summary>The cell that an emulation of the scenario would run.</summary>
    /// <exception cref="InputException">The scenario asks for what the firmware or the boards cannot do.</exception>
    public static CellSetup Of(Scenario scenario) =>
        new(scenario, new Placement(scenario, new SeededRandom(scenario.Seed, 0)));

    /// <summary>What a station has in its flash. The AP has the port 0.</summary>
    /// <exception cref="InputException">The scenario names no boards.</exception>
    public BoardSettings BoardSettingsOf(int port)
    {
        if (_given?[port] is { } given) return given;
        BoardSettings settings = RequireBoards().SettingsFor(Air, Ap, port == 0 ? null : SettingsOf(port - 1));
        if (port == 0) settings.OutboxBytesPerSource = OutboxBytes(bursts: false);
        return settings;
    }

    /// <summary>A station's name: "AP", or its node's.</summary>
    public string NameOf(int port) => port == 0 ? "AP" : IdOf(port - 1);

    /// <summary>A node's name in schedules, such as "S1".</summary>
    public string IdOf(int node) => node < SourceCount ? $"S{node + 1}" : $"R{node - SourceCount + 1}";

    /// <summary>Refuses a cell that no AP has room for.</summary>
    public static void RequireCapacity(int sources, int relays) => ApLimits.RequireCapacity(sources, relays);

    /// <summary>The node that has a name, which the scenario gives at <paramref name="place"/>.</summary>
    internal int NodeOf(string id, string place) =>
        Array.IndexOf([.. Enumerable.Range(0, Nodes.Count).Select(IdOf)], id.ToUpperInvariant()) is >= 0 and int node
            ? node
            : throw new InputException($"{place}: the cell has no node '{InputException.Excerpt(id)}'");

    /// <summary>What an ideal node may keep between blocks.</summary>
    internal double StoreOf(int node) => Scenario.Hardware is null ? Nodes[node].StoreJ ?? Scenario.StoreJ : 0;

    internal int DemandOf(int source) => Nodes[source].Bits ?? Scenario.Bits;

    /// <summary>The time between a source's readings; null if it takes one in each block.</summary>
    internal double? PeriodOf(int source) => Nodes[source].PeriodS ?? Scenario.PeriodS;

    /// <summary>Whether a station is an image on an emulated board.</summary>
    internal bool IsBoard(int port) =>
        Scenario.Boards is { } boards && (port == 0 || boards.Nodes != BoardKind.BatteryFree);

    internal AirSettings AirOf(int node) => _given?[node + 1].Air ?? Air;

    internal NodeSettings SettingsOf(int node)
    {
        if (_given is not null) return _given[node + 1].Node;
        bool isRelay = node >= SourceCount;
        HarvesterSpec? harvester = Scenario.HarvesterOf(Nodes[node])?.ForBoard.Table;
        var settings = new NodeSettings
        {
            IsRelay = isRelay,
            Number = isRelay ? node - SourceCount + 1 : node + 1,
            HarvesterInputCentiDbm = [.. harvester?.InputDbm.Select(Decibel.CeilingToCenti) ?? []],
            HarvesterEfficiency = [.. harvester?.Efficiency ?? [Nodes[node].Efficiency ?? Scenario.Efficiency]],
        };
        if (isRelay)
        {
            // A relay keeps the longest payload's room free for each source that is yet to send.
            int bytes = Enumerable.Range(0, SourceCount).Sum(
                i => BurstOf(i) * (RecordBuffer.HeaderLength + PayloadBytesOf(i)) + RecordBuffer.LongestRecord);
            settings.RelayBytes = Math.Clamp(bytes, DataFrame.Room, byte.MaxValue * DataFrame.Room);
        }
        else
        {
            settings.MaxPayloadBytes = PayloadBytesOf(node);
            settings.BurstPayloads = BurstOf(node);
            settings.PeriodS = PeriodOf(node) ?? 0;

            // The last block's payloads are still there, unacknowledged, when the next are offered.
            settings.QueuePayloads = (Scenario.Protocol.QueueBlocks + 1) * PayloadsOf(node);
        }
        Profile.Configure(settings, Nodes[node]);
        return settings;
    }

    /// <summary>The room that an AP's outlet needs for any source's longest burst, or else for two readings.</summary>
    internal int OutboxBytes(bool bursts) => Enumerable.Range(0, SourceCount)
        .Select(i => Math.Min(BurstOf(i), bursts ? LongestBurst : 2 * PayloadsOf(i))
            * Entries.LengthOf(4, PayloadBytesOf(i)))
        .Append(new BoardSettings().OutboxBytesPerSource).Max();

    internal static int Microseconds(double seconds) => (int)Math.Round(seconds * 1e6);

    private BoardsProfile RequireBoards() =>
        Profile as BoardsProfile ?? throw new InputException("boards: the scenario must name its boards");

    private void RequireRoles(IReadOnlyList<BoardSettings> given)
    {
        if (given.Count != Nodes.Count + 1) throw new InputException("the settings are not one for each station");
        for (int port = 0; port < given.Count; port++)
        {
            BoardSettings made = BoardSettingsOf(port);
            if (given[port].Role == made.Role && given[port].Node.Number == made.Node.Number) continue;
            throw new InputException($"the settings given for {NameOf(port)} have another station's role or number");
        }
    }

    private void RequireBoardsAccept()
    {
        if (SolverCatalog.DeviceAlgorithm(Scenario.Algorithm) is null)
        {
            throw new InputException($"algorithm: a board's image does not hold {Scenario.Algorithm}");
        }
        for (int port = 0; port <= Nodes.Count; port++)
        {
            var record = new Codec(StoredSettings.MaxBytes);
            StoredSettings.Encode(BoardSettingsOf(port), record);
            if (StoredSettings.Decode(record, record.Position, new BoardSettings()) is { } reason)
            {
                throw new InputException($"boards: {NameOf(port)} refuses its settings: {reason}");
            }
        }
    }

    private int FrameVersion()
    {
        string? needer =
            Air.Steady ? "protocol.steady" : Air.CellId != 0 ? "protocol.cellId" : HasStores ? "storeJ" : null;
        return needer is not null && Scenario.Protocol.Version == 1
            ? throw new InputException($"protocol.version: {needer} needs version 2 of the frames")
            : Scenario.Protocol.Version ?? (needer is null ? 1 : 2);
    }

    private void RequireFirmwareAccepts()
    {
        if (!SolverCatalog.Names.Contains(Scenario.Algorithm) && Scenario.Algorithm != ExternalProgram.Name)
        {
            throw new InputException($"algorithm: unknown value \"{InputException.Excerpt(Scenario.Algorithm)}\"; "
                + Spelling.Advise(Scenario.Algorithm, SolverCatalog.Names));
        }
        if (Ap.Hardware is not null) SolverCatalog.RequireHardwareSupport(Scenario.Algorithm);
        try
        {
            SettingsCheck.Require(Air, Ap);
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"the firmware refuses these settings: {refusal.Message}", refusal);
        }
    }

    private int PayloadsOf(int source) => Math.Max(1, (DemandOf(source) + PayloadBits - 1) / PayloadBits);

    private int PayloadBytesOf(int source) => Math.Clamp((DemandOf(source) + 7) / 8, 1, RecordBuffer.MaxPayloadBytes);

    private int BurstOf(int source) => Math.Min(LongestBurst, BurstBlocks * PayloadsOf(source));
}
