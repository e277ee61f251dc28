using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>One party's accounts, summed over a run's days. All load is one party.</summary>
internal sealed record Party(
    AccountKind Kind,
    string Name,
    double DayAhead,
    double RealTime,
    double Services,
    double MakeWhole,
    double Cost
)
{
    public double Total => DayAhead + RealTime + Services + MakeWhole;

    public double Profit => Total - Cost;

    public static List<Party> AllOf(RunStore store, Schedule schedule)
    {
        var days = Settlement.Of(store.System, schedule, store.Intervals, store.IsOfFirstRelease);
        return
        [
            .. from account in days.SelectMany(day => day.Accounts)
            group account by (account.Kind, Name: account.Kind == AccountKind.Load ? "load" : account.Name) into own
            orderby own.Key.Kind == AccountKind.Unit
            select new Party(
                own.Key.Kind,
                own.Key.Name,
                own.Sum(account => account.DayAhead),
                own.Sum(account => account.RealTime),
                own.Sum(account => account.Services),
                own.Sum(account => account.MakeWhole),
                own.Sum(account => account.Cost)
            ),
        ];
    }
}
