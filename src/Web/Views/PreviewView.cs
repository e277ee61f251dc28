using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

/// <summary>The answer to a what-if.</summary>
internal sealed record PreviewView(int Minutes, ProspectView Without, ProspectView With);

internal sealed record ProspectView(
    double ControlErrorMw,
    double ReserveMw,
    double ShedMw,
    string WorstLine,
    double WorstLoading,
    double LowestHz,
    string[] Events
)
{
    public static ProspectView Of(Prospect prospect) =>
        new(
            prospect.ControlErrorMw,
            prospect.ReserveMw,
            prospect.ShedMw,
            prospect.WorstLine,
            prospect.WorstLoading,
            prospect.LowestHz,
            [.. prospect.Events.Select(Words.Of)]
        );
}
