using System.Text.RegularExpressions;

namespace Wpccn.Tests.Manual;

public class LinkTests
{
    private static readonly string Root = Repository.PathOf(".");
    private static readonly string[] Built = [".git", "artifacts", "bin", "obj", "results"];
    private static readonly string[] Code = [".cs", ".csproj", ".props", ".targets", ".json", ".js", ".lua", ".py"];
    private static readonly string[] Files = [.. FilesIn(Root)];
    private static readonly string[] Pages = [.. Files.Where(file => Path.GetExtension(file) == ".md")];

    [Fact]
    public void EveryLinkOfAPageLeadsToAFileOrAHeading() => AssertResolve(
        from page in Pages from link in LinksOf(page) select (page, Path.GetDirectoryName(page)!, link));

    // Comments, messages, project files and the packages' READMEs name a page by its path from the root.
    [Fact]
    public void EveryPageThatIsNamedByItsPathExists() => AssertResolve(
        from file in Files.Where(file => Code.Contains(Path.GetExtension(file))).Concat(Pages)
        from name in Regex.Matches(File.ReadAllText(file), @"docs/[a-z0-9-]+\.md(#[\w-]+)?")
        select (file, Root, name.Value));

    [Fact]
    public void TheReadmeListsEveryPage() => Assert.Empty(
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}")
            .Except(LinksOf(Repository.PathOf("README.md"))));

    private static void AssertResolve(IEnumerable<(string File, string Folder, string Link)> links)
    {
        Assert.NotEmpty(links);
        string[] broken =
        [
            .. from one in links
               let parts = one.Link.Split('#')
               let target = parts[0] == "" ? one.File : Path.GetFullPath(parts[0], one.Folder)
               where !Path.Exists(target) || (parts.Length > 1 && !AnchorsOf(target).Contains(parts[1]))
               select $"{Path.GetRelativePath(Root, one.File)}: {one.Link}",
        ];
        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    private static IEnumerable<string> LinksOf(string page) =>
        Regex.Matches(Prose(page), @"\]\((?!https?:)([^)\s]+)\)").Select(link => link.Groups[1].Value);

    // As GitHub makes them: in lower case, without punctuation, and with a hyphen for each space.
    private static IEnumerable<string> AnchorsOf(string page) =>
        Regex.Matches(Prose(page), "(?m)^#+ (.+)$").Select(heading =>
            Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static string Prose(string page) => Regex.Replace(File.ReadAllText(page), "(?s)```.*?```", "");

    private static IEnumerable<string> FilesIn(string folder) => Directory.GetFiles(folder).Concat(
        Directory.GetDirectories(folder).Where(inner => !Built.Contains(Path.GetFileName(inner))).SelectMany(FilesIn));
}
