using System.Text;
using System.Text.RegularExpressions;

namespace GridOps.Tests;

/// <summary>Seeded damage to a valid input. GRIDOPS_MUTANTS multiplies the counts, for a longer search.</summary>
internal static partial class Mutants
{
    private static readonly int Factor = int.Parse(Environment.GetEnvironmentVariable("GRIDOPS_MUTANTS") ?? "1");

    private static readonly string[] Values =
    [
        .. "0 -1 1 2 0.5 -0.5 24 25 60 1000 99999 2147483648 99999999999 -99999999999 1e14 1e308 1e-9 1e-320 NaN inf -inf".Split(' '),
        .. "null true yes x é ٣ 24:00 99:99 0001-01-01 9999-12-31 2021-02-30 [] {} [[1]] \"\" \"x\" \\ud800 100% 99999999h".Split(' '),
        .. ",;:|\"'[]{}()%#*&@=+-\\\n\t\0 ".Select(mark => $"{mark}"),
        "",
        new('9', 400),
    ];

    public static string Of(string text, Random random)
    {
        var (words, lines) = (Word().Matches(text), text.Split('\n').ToList());
        var (line, other) = (random.Next(lines.Count), random.Next(lines.Count));
        if (words.Count == 0)
            return text;

        // Headers and settings are few, but decide the most.
        var word = words[random.Next(random.Next(4) == 0 ? Math.Min(40, words.Count) : words.Count)];
        string With(string value) => text[..word.Index] + value + text[(word.Index + word.Length)..];
        switch (random.Next(16))
        {
            case 0:
                return text[..random.Next(text.Length)];
            case 1:
                lines.RemoveRange(line, Math.Min(random.Next(1, 6), lines.Count - line));
                break;
            case 2:
                lines.Insert(other, lines[line]);
                break;
            case 3:
                (lines[line], lines[other]) = (lines[other], lines[line]);
                break;
            case 4:
                return text.Remove(random.Next(text.Length), 1);
            case 5:
                return text.Insert(random.Next(text.Length), Values[random.Next(Values.Length)]);
            case 6 or 7:
                return With(words[random.Next(words.Count)].Value);
            case 8:
                return text.Replace(word.Value, Values[random.Next(Values.Length)]);
            default:
                return With(Values[random.Next(Values.Length)]);
        }

        return string.Join('\n', lines);
    }

    /// <summary>Damages one of the files at a time, as text or else byte by byte.</summary>
    /// <param name="place">What every refusal must name.</param>
    public static Task OfFiles(string[] files, string place, int count, Action read, bool binary = false) =>
        Try(count, place, read, random =>
        {
            var path = files[random.Next(files.Length)];
            var original = File.ReadAllBytes(path);
            File.WriteAllBytes(path, binary ? Of(original, random) : Encoding.UTF8.GetBytes(Twice(Encoding.UTF8.GetString(original), random)));
            return (() => Difference(path, original), () => File.WriteAllBytes(path, original));
        });

    public static Task OfText(string[] texts, string place, int count, Action<string> read)
    {
        var text = texts[0];
        return Try(count, place, () => read(text), random =>
        {
            text = Twice(texts[random.Next(texts.Length)], random);
            return (() => text, () => { });
        });
    }

    private static string Twice(string text, Random random) => random.Next(4) == 0 ? Of(Of(text, random), random) : Of(text, random);

    private static byte[] Of(byte[] bytes, Random random)
    {
        var copy = bytes[..(random.Next(8) == 0 ? random.Next(1, bytes.Length) : bytes.Length)];
        var used = Enumerable.Range(0, copy.Length).Where(at => at < 100 || copy[at] != 0).ToList();
        copy[used[random.Next(used.Count)]] = (byte)random.Next(256);
        return copy;
    }

    private static async Task Try(int count, string place, Action read, Func<Random, (Func<string> Describe, Action Undo)> damage)
    {
        read();
        var (faults, refused) = (new Dictionary<string, string>(), 0);
        for (var seed = 0; seed < count * Factor; seed++)
        {
            var (describe, undo) = damage(new Random(seed));
            try
            {
                // The wait only tells a hang from an answer.
                await Task.Run(read).WaitAsync(TimeSpan.FromMinutes(1));
            }
            catch (InputException error) when (error.Message.Contains(place))
            {
                refused++;
            }
            catch (Exception error)
            {
                var frame = error.StackTrace.Split('\n').FirstOrDefault(line => line.Contains("GridOps"))?.Trim();
                faults.TryAdd(frame ?? "", $"Seed {seed}, {describe()}\n  {error.GetType().Name}: {error.Message}\n  {frame}");
                if (error is TimeoutException)
                    break;
            }

            undo();
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Values));
        Assert.True(refused > 0, "No mutant was refused, so the damage does not reach the parser.");
    }

    private static string Difference(string path, byte[] original)
    {
        var now = File.ReadAllBytes(path);
        var at = Math.Max(0, now.AsSpan().CommonPrefixLength(original) - 40);
        return $"{Path.GetFileName(path)} from byte {at}: {Encoding.UTF8.GetString(now, at, Math.Min(80, now.Length - at)).ReplaceLineEndings("\\n")}";
    }

    [GeneratedRegex(@"[-+]?[\w.]+")]
    private static partial Regex Word();
}
