using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using GridOps.Cli;

namespace GridOps.Tests;

public class HelpTests : Scratch
{
    private static readonly System.CommandLine.RootCommand Root = Application.Root(
        new Terminal(TextWriter.Null, TextWriter.Null, false)
    );

    private static IEnumerable<System.CommandLine.Command> Below(System.CommandLine.Command command) =>
        command.Subcommands.SelectMany(Below).Prepend(command);

    private static void AssertParses(string line)
    {
        var words = CommandLineParser.SplitCommandLine(line).Skip(1).ToArray();
        Assert.True(Root.Parse(words, Flags.Literal).Errors is [], line);
    }

    [Fact]
    public async Task Every_commands_help_has_an_example_of_it_that_parses()
    {
        foreach (var path in Below(Root).Select(Examples.PathOf))
        {
            var (exit, output, _) = await Gridops($"{path}--help".Split(' '));
            Assert.Equal(0, exit);
            var examples = output
                .Split("Examples:")[1]
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            Assert.NotEmpty(examples);
            Assert.All(examples, example => Assert.StartsWith($"gridops {path}", example));
            Assert.All(examples, AssertParses);
        }
    }

    [Fact]
    public void A_flag_takes_the_same_kind_of_value_everywhere()
    {
        foreach (var flag in Below(Root).SelectMany(command => command.Options).GroupBy(option => option.Name))
        {
            // A command may offer only some of a flag's choices.
            var values = flag.Select(option => (option.HelpName ?? "").Split('|')).ToList();
            Assert.All(values, words => Assert.Empty(words.Except(values.MaxBy(all => all.Length))));
            Assert.True(flag.Select(option => option.Arity).Distinct().Count() == 1, flag.Key);
        }
    }

    [Fact]
    public void The_manuals_example_is_the_one_that_is_built() =>
        Assert.Contains(
            File.ReadAllText(Path.Combine(Needs.Root, "examples", "Trip", "Program.cs")),
            File.ReadAllText(Path.Combine(Needs.Root, "docs", "library.md")).Replace("\n    ", "\n")
        );

    [Fact]
    public void Every_command_in_the_manual_parses()
    {
        var pages = Directory
            .GetFiles(Path.Combine(Needs.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Append(Path.Combine(Needs.Root, "README.md"));
        foreach (var page in pages)
        {
            var text = File.ReadAllText(page);
            foreach (Match command in Regex.Matches(text, @"^    (gridops [^#\n]*)", RegexOptions.Multiline))
                AssertParses(command.Groups[1].Value);
        }
    }
}
