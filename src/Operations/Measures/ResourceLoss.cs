namespace GridOps.Operations;

/// <summary>A sudden loss of resource, with the MSSC and the ACE as they were just before it.</summary>
internal sealed record ResourceLoss(int Seconds, double Mw, double MsscMw, double AceBeforeMw)
{
    // BAL-002, with the threshold of the Western Interconnection.
    private const double ReportableShare = 0.8;
    private const double ReportableMw = 500;

    /// <summary>Whether it is a reportable balancing contingency event, which starts the 15- and 105-minute clocks.</summary>
    public bool IsReportable =>
        Mw >= Math.Min(ReportableShare * MsscMw, ReportableMw) - Market.Tolerance.NoticeableMw
        && Mw <= MsscMw + DynamicPlant.RecoveredMw;
}
