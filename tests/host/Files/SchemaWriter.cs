using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Xml.Linq;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

/// <summary>Makes a record's JSON Schema from its types, attributes, defaults and XML documentation.</summary>
internal static class SchemaWriter
{
    private static readonly ConcurrentDictionary<Assembly, XDocument> Docs = new();

    // A schema describes the clean spelling. The readers accept more, such as numbers in quotes.
    private static readonly JsonSerializerOptions Clean = new(JsonFile.Options)
    {
        NumberHandling = JsonNumberHandling.Strict,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    private static readonly NumberRange AnyInt = new(new RangeAttribute(int.MinValue, int.MaxValue));

    public static string Write(Type record, string title)
    {
        var options =
            new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = Annotate };
        var schema = (JsonObject)Clean.GetJsonSchemaAsNode(record, options);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", title);
        schema.Insert(2, "description", Summary(record, $"T:{record.FullName}"));
        schema["properties"]!.AsObject().Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        return schema.ToJsonString(Clean) + "\n";
    }

    private static JsonNode Annotate(JsonSchemaExporterContext context, JsonNode node)
    {
        if (context.PropertyInfo is not { } property) return node;
        MemberInfo member = property.AttributeProvider as MemberInfo ?? ((KeyRules)property.AttributeProvider!).Member;
        JsonObject schema = node as JsonObject ?? [];
        if (schema.ContainsKey("$ref")) return schema;
        Type owner = member.DeclaringType!;
        char kind = member is FieldInfo ? 'F' : 'P';
        schema.Insert(0, "description", Summary(owner, $"{kind}:{owner.FullName}.{member.Name}"));
        var field = new JsonField(property);
        bool isList = field.Shape.Kind == JsonTypeInfoKind.Enumerable;
        if ((field.Range ?? (field.Shape.Type == typeof(int) ? AnyInt : null)) is { } range)
        {
            JsonNode number = isList ? schema["items"]! : schema;
            number[range.ExcludesMin ? "exclusiveMinimum" : "minimum"] = range.Min;
            number[range.ExcludesMax ? "exclusiveMaximum" : "maximum"] = range.Max;
        }
        foreach (ValidationAttribute rule in field.OtherRules) AddRule(schema, rule, isList ? "Items" : "Length");
        if (field is { IsRequired: false, Shape.Kind: not JsonTypeInfoKind.Object } && DefaultOf(property) is { } value)
        {
            schema["default"] = JsonSerializer.SerializeToNode(value, Clean);
        }
        return schema;
    }

    private static void AddRule(JsonObject schema, ValidationAttribute rule, string measure)
    {
        (int? least, int? most) = rule switch
        {
            MinLengthAttribute bound => (bound.Length, null),
            MaxLengthAttribute bound => (null, bound.Length),
            LengthAttribute bounds => (bounds.MinimumLength, bounds.MaximumLength),
            StringLengthAttribute bounds => (bounds.MinimumLength, bounds.MaximumLength),
            _ => ((int?)null, (int?)null),
        };
        if (least is not null) schema[$"min{measure}"] = least;
        if (most is not null) schema[$"max{measure}"] = most;
        // The attribute matches the whole text, and a schema's pattern any part of it.
        if (rule is RegularExpressionAttribute form) schema["pattern"] = $"^(?:{form.Pattern})$";
        if (rule is AllowedValuesAttribute set) schema["enum"] = JsonSerializer.SerializeToNode(set.Values, Clean);
    }

    private static object? DefaultOf(JsonPropertyInfo property) =>
        property.DeclaringType.GetConstructor([]) is { } constructor ? property.Get!(constructor.Invoke([])) : null;

    private static string Summary(Type type, string memberId)
    {
        XElement? summary = Docs.GetOrAdd(type.Assembly, LoadDocs).Descendants("member")
            .FirstOrDefault(member => (string?)member.Attribute("name") == memberId)?.Element("summary");
        Assert.True(summary is not null, $"{memberId} needs a <summary>, which becomes its description.");
        string text = string.Concat(summary.Nodes().Select(part => part switch
        {
            XElement { IsEmpty: true } link =>
                JsonNamingPolicy.CamelCase.ConvertName(link.FirstAttribute!.Value.Split('.')[^1]),
            XElement element => element.Value,
            _ => ((XText)part).Value,
        }));
        return string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    private static XDocument LoadDocs(Assembly assembly) =>
        XDocument.Load(Path.ChangeExtension(assembly.Location, "xml"));
}
