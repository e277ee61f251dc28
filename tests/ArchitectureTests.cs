using System.ComponentModel;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace GridOps.Tests;

/// <summary>The projects keep to the table in docs/architecture.md.</summary>
public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = Regex
        .Matches(
            File.ReadAllText(Path.Combine(Needs.Root, "docs", "architecture.md")),
            @"^\| `src/(\w+)` \|.*\| (.*) \|$",
            RegexOptions.Multiline
        )
        .ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value.Split(", "));

    [Fact]
    public void A_project_refers_only_to_those_that_it_may_use()
    {
        var projects = Directory.GetDirectories(Path.Combine(Needs.Root, "src")).Select(Path.GetFileName).ToList();
        Assert.Equal(projects.Order(), MayUse.Keys.Order());
        foreach (var project in projects)
        {
            var allowed = MayUse[project] is ["those above"] ? MayUse.Keys.TakeWhile(other => other != project) : MayUse[project];
            var used = XDocument
                .Load(Path.Combine(Needs.Root, "src", project, $"GridOps.{project}.csproj"))
                .Descendants("ProjectReference")
                .Select(reference => reference.Attribute("Include").Value.Split('/')[1]);
            Assert.Empty(used.Except(allowed).Select(other => $"{project} uses {other}"));
        }
    }

    [Fact]
    public void Every_kind_of_resource_has_a_model()
    {
        var kinds = typeof(Resource)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Resource)) && !type.IsAbstract)
            .ToList();
        var modelled = typeof(RealTime)
            .Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.Name.EndsWith("Model", StringComparison.Ordinal))
            .SelectMany(type => type.GetConstructors())
            .Select(constructor => constructor.GetParameters().FirstOrDefault()?.ParameterType);

        Assert.Contains(typeof(Storage), kinds);
        Assert.Empty(kinds.Except(modelled));
    }

    [Theory]
    [InlineData("Market")]
    [InlineData("Operations")]
    [InlineData("Web")]
    public void Only_the_resource_models_tell_the_kinds_apart(string project)
    {
        var kind = "(Renewable|Storage|FlexibleLoad|Hydro|Intertie|EmergencyResource)";
        var typeTest = new Regex($@"\b(is|as|or|not|case) {kind}\b(?!\.)|\({kind}\)|^\s*{kind} \w+ =>", RegexOptions.Multiline);
        var files = Directory.GetFiles(Path.Combine(Needs.Root, "src", project), "*.cs", SearchOption.AllDirectories);
        var testing = files.Where(file => typeTest.IsMatch(File.ReadAllText(file))).Select(Path.GetFileName);

        Assert.Equal(project == "Market" ? ["ResourceModels.cs"] : [], testing);
    }

    [Theory]
    [InlineData(typeof(Scenario), true)]
    [InlineData(typeof(Case), true)]
    [InlineData(typeof(DayAhead), true)]
    [InlineData(typeof(Simulation), true)]
    [InlineData(typeof(UnitPath), false)]
    [InlineData(typeof(Switchyard), false)]
    [InlineData(typeof(Optimization.Linear), false)]
    public void Completion_offers_the_entry_points_and_not_the_plumbing(Type type, bool isOffered) =>
        Assert.Equal(isOffered, type.GetCustomAttribute<EditorBrowsableAttribute>()?.State != EditorBrowsableState.Never);

    /// <summary>References pass through, so only the compiled code shows what is really used.</summary>
    [Theory]
    [InlineData("Audit", "Market")]
    [InlineData("Audit", "Operations")]
    [InlineData("Operations", "Optimization")]
    [InlineData("Formats", "Optimization")]
    public void A_project_uses_nothing_of_what_it_must_stand_apart_from(string project, string other) =>
        Assert.DoesNotContain(
            $"GridOps.{other}",
            Assembly.Load($"GridOps.{project}").GetReferencedAssemblies().Select(used => used.Name)
        );
}
