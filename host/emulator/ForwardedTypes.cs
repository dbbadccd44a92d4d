using System.Runtime.CompilerServices;
using Wpccn.Emulator;

// Programs built against version 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(AirSpec))]
[assembly: TypeForwardedTo(typeof(BlockLog))]
[assembly: TypeForwardedTo(typeof(BlockRecord))]
[assembly: TypeForwardedTo(typeof(CellMap))]
[assembly: TypeForwardedTo(typeof(InputSpec))]
[assembly: TypeForwardedTo(typeof(MappedNode))]
[assembly: TypeForwardedTo(typeof(RecordedBlock))]
[assembly: TypeForwardedTo(typeof(Recording))]
[assembly: TypeForwardedTo(typeof(ReplayedBlock))]
[assembly: TypeForwardedTo(typeof(Wire))]
