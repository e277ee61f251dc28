namespace GridOps.Tests;

public class AnyRunTests : Scratch
{
    [Fact]
    public void No_mix_of_elements_events_and_options_stops_a_run_or_fails_the_audit() =>
        RandomRun.Check(RandomRun.Eventful, 40, AssertSound);

    [Fact]
    public void The_next_day_is_committed_from_whatever_the_events_leave() =>
        RandomRun.Check(RandomRun.Overnight, 2, AssertSound);

    private void AssertSound(RandomRun run)
    {
        var folder = In($"{Guid.NewGuid():N}");
        if (run.Play(folder) is not null)
        {
            var violations = RandomRun.Violations(folder).ToList();
            violations.AddRange(
                Rows(folder, "events.csv")
                    .Where(row => row.Text("kind").EndsWith("-failed", StringComparison.Ordinal))
                    .Select(row => $"{row.Text("time")} {row.Text("kind")}")
            );
            Assert.True(violations.Count == 0, string.Join('\n', violations));
        }

        Directory.Delete(folder, recursive: true);
    }
}
