using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Wpccn.Model;

/// <summary>Reads the JSON that users bring, and sets how we write ours.</summary>
/// <remarks>
/// A record declares its format: <c>required</c>, nullability, defaults, validation attributes (a <c>[Range]</c> on
/// a list bounds its items) and <c>IValidatableObject</c>, whose first member name may be a path such as
/// <c>Sources[2].Bits</c>. The top of the <c>[Range]</c> on a <c>Version</c> is the newest version that is read.
/// Every fault is an <see cref="InputException"/>.
/// </remarks>
public static class JsonFile
{
    /// <summary>How every file and line that we write is spelt.</summary>
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { ForgetIgnoredMembers, IHasMoreKeys.Apply } },
    };

    /// <summary>Reads a file that holds one object.</summary>
    public static T Read<T>(string path) where T : class
    {
        using var file = InputFile.Open(path);
        return ReadOne<T>(file, path);
    }

    /// <summary>Streams the objects of a file: one, one after another, or an array of them, but never none.</summary>
    public static IEnumerable<T> ReadMany<T>(string path) where T : class
    {
        using var file = InputFile.Open(path);
        var objects = new JsonSplitter(file, path);
        while (objects.Next() is { } text) yield return JsonBinder.Bind<T>(text);
    }

    /// <summary>Reads one object from text, which errors call <paramref name="name"/>.</summary>
    public static T Parse<T>(string text, string name) where T : class =>
        ReadOne<T>(new MemoryStream(Encoding.UTF8.GetBytes(text.TrimStart('\uFEFF'))), name);

    // Otherwise a key that names a [JsonIgnore] member would be accepted, and silently have no effect.
    private static void ForgetIgnoredMembers(JsonTypeInfo type)
    {
        foreach (var ignored in type.Properties.Where(member => member is { Get: null, Set: null }).ToList())
        {
            type.Properties.Remove(ignored);
        }
    }

    private static T ReadOne<T>(Stream stream, string name) where T : class
    {
        var objects = new JsonSplitter(stream, name);
        T value = JsonBinder.Bind<T>(objects.Next()!);
        return objects.Next() is { } second ? throw second.Error(0, "", "expected one object, found a second") : value;
    }
}
