using System.Text.Json.Nodes;

namespace GridOps.Benchmarks;

/// <summary>The three cases of Mashayekh et al. (2018) on the built-in site, at 864 steps.</summary>
internal static class Designs
{
    public static void OfArcticTown()
    {
        foreach (var options in new[] { "--contingencies none", "--contingencies case", "--co2-weight 0.5" })
        {
            var folder = Directory.CreateTempSubdirectory("gridops");
            var run = Measured.Process($"design arctic-town {options} --out {folder.FullName}");
            var design = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.FullName, "summary.json")))!["design"]!;
            var built = File.ReadLines(Path.Combine(folder.FullName, "design.csv")).Skip(1).Select(row => row.Split(','));
            Console.WriteLine(
                $"{options}: {new Measured(run.Seconds, run.Megabytes, (double)design["total_cost"]!, (double)design["gap"]!)}, "
                    + $"{(double)design["co2_t"]!:N0} t, voltage error {(double)design["voltage_error_percent"]!:0.00}%\n  "
                    + string.Join(", ", built.Select(cells => $"{cells[0]} at {cells[1]} {double.Parse(cells[4] + cells[5]):0}"))
            );
            folder.Delete(recursive: true);
        }
    }
}
