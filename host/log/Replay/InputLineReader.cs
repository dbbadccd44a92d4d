using System.Globalization;
using System.Numerics;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>Undoes <see cref="InputLine"/>, number by number in the same order.</summary>
internal sealed class InputLineReader
{
    private readonly string[] _numbers;
    private int _next;
    private long _check;

    private InputLineReader(string numbers) =>
        _numbers = numbers.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads what follows a line's prefix. Whatever comes after the check sum is left alone.</summary>
    /// <exception cref="FormatException">The line is cut, garbled or of another version.</exception>
    public static RecordedBlock Parse(string numbers)
    {
        BlockInput input = new InputLineReader(numbers).ReadInput();
        Algorithm algorithm = input.Settings.Algorithm;
        if (!Enum.IsDefined(algorithm)) throw new FormatException($"this wpccn has no solver number {algorithm}");
        InputSpec spec = InputSpec.From(input, SolverCatalog.NameOf(algorithm));
        return JsonValidator.Check(spec) is { } fault
            ? throw new FormatException($"{fault.Path}: {fault.Cause}")
            : new RecordedBlock(input.Block, spec, Schedule: null, IsFromConsole: true);
    }

    private BlockInput ReadInput()
    {
        int version = Next<int>();
        if (version is < 1 or > InputLine.LatestVersion)
        {
            throw new FormatException(
                $"the line is of version {version}, and this wpccn reads up to {InputLine.LatestVersion}");
        }
        int block = Next<int>(), algorithm = Next<int>(), budget = Next<int>();
        var settings = new AccessPointSettings
        {
            Algorithm = (Algorithm)algorithm,
            NoiseCentiDbmPerHz = Next<int>(),
            MaxPowerCentiDbm = Next<int>(),
            LongestBlockUs = Next<int>(),
        };
        AirSettings air = ReadAir();
        settings.MaxSources = Count(Address.MaxSources);
        settings.MaxRelays = Count(Address.MaxRelays);
        bool isHardware = Count(1) == 1;
        settings.BandwidthHz = NextDouble();
        air.ApPowerW = NextDouble();
        settings.Hardware = isHardware ? ReadProfile() : null;
        bool keepsEnergy = version > 1 && Count(1) == 1;
        if (version > 1) (air.Version, air.Steady) = (Count(Framer.LatestVersion), Count(1) == 1);

        var input = new BlockInput(air, settings, settings.Hardware, keepsEnergy)
        {
            Block = block,
            Budget = budget,
            SourceCount = settings.MaxSources,
            RelayCount = settings.MaxRelays,
        };
        if (version > 1)
        {
            (input.IsSteady, input.ChargeUs, input.LongestHarvestUs) = (Count(1) == 1, Next<int>(), Next<int>());
        }
        if (version > 1) air.ByteNs = Next<int>();
        ReadNodes(input);
        long expected = _check;
        return Next<long>() == expected ? input : throw new FormatException("cut or garbled: the check sum is wrong");
    }

    private AirSettings ReadAir() => new()
    {
        ControlRateBps = Next<int>(),
        PhyOverheadBytes = Next<int>(),
        LeadUs = Next<int>(),
        WakeUs = Next<int>(),
        JitterUs = Next<int>(),
        DriftPpm = Next<int>(),
        Key = Count(1) == 1 ? new byte[SipHash.KeyLength] : null,
    };

    private HardwareProfile ReadProfile()
    {
        int rates = Count(byte.MaxValue), powers = Count(byte.MaxValue);
        return new HardwareProfile
        {
            FadeMarginCentiDb = Next<int>(),
            PacketDataBytes = Next<int>(),
            PacketOverheadBytes = Next<int>(),
            PacketGapUs = Next<int>(),
            GuardUs = Next<int>(),
            WakeUs = Next<int>(),
            RateBps = Many(rates, Next<int>),
            SensitivityCentiDbm = Many(rates, Next<int>),
            PowerCentiDbm = Many(powers, Next<int>),
            SendW = Many(powers, NextDouble),
            ListenW = NextDouble(),
            StandbyW = NextDouble(),
        };

        static T[] Many<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
    }

    private void ReadNodes(BlockInput input)
    {
        for (int node = 0; node < input.SourceCount + input.RelayCount; node++)
        {
            input.DownlinkCentiDb[node] = Next<short>();
            input.Efficiency[node] = Next<ushort>();
            input.Spendable[node] = Next<ushort>();
            input.GainCentiDb[node] = Next<short>();
            if (input.KeepsEnergy)
            {
                (input.StoredJ[node], input.StoreJ[node], input.MeanHarvestW[node]) =
                    (NextDouble(), NextDouble(), NextDouble());
            }
            if (node >= input.SourceCount) continue;
            (input.Bits[node], input.Bytes[node], input.Waited[node]) = (Next<int>(), Next<ushort>(), Next<byte>());
            for (int j = 0; j < input.RelayCount; j++) input.GainCentiDb[input.RowOf(j) + node] = Next<short>();
        }
    }

    private int Count(int most) => Next<byte>() is var count && count <= most ? count : throw OutOfRange();

    private double NextDouble() => BitConverter.Int64BitsToDouble(Next<long>());

    private T Next<T>() where T : struct, IBinaryInteger<T>
    {
        if (_next == _numbers.Length) throw new FormatException($"cut or garbled: it breaks off after {_next} numbers");
        if (!T.TryParse(_numbers[_next++], CultureInfo.InvariantCulture, out T value)) throw OutOfRange();
        _check = InputLine.Mix(_check, long.CreateChecked(value));
        return value;
    }

    private FormatException OutOfRange() => new($"cut or garbled: number {_next} is out of range");
}
