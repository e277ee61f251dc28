using GridOps.Audit;

namespace GridOps;

/// <summary>An independent check of a run's tables. A shortfall that is reported passes; one that is hidden fails.</summary>
public sealed class AuditResult
{
    internal AuditResult(Findings findings)
    {
        var checks = Enum.GetValues<Check>();
        Tested = checks.Sum(findings.Tested);
        Violations =
        [
            .. from check in checks from violation in findings.Violations(check) select $"{Findings.NameOf(check)}: {violation}",
        ];
    }

    /// <summary>Whether nothing was violated.</summary>
    public bool Passed => Violations.Count == 0;

    /// <summary>How many conditions were tested.</summary>
    public long Tested { get; }

    /// <summary>Each violation, with its check, time and element.</summary>
    public IReadOnlyList<string> Violations { get; }
}
