using NodaTime;

namespace GridOps.Formats;

/// <summary>One day of California, screened, at five-minute points from its midnight to the next.</summary>
/// <param name="Points">MW by the names of <see cref="CaisoFuels"/> and <see cref="SeriesRoles"/>. Demand is always among them.</param>
/// <param name="Mwh">The energy of the fuels of <see cref="CaisoFuels.WorkedOut"/>. Only batteries may be missing.</param>
internal sealed record RecordedDay(
    LocalDate Date,
    IReadOnlyDictionary<string, double[]> Points,
    IReadOnlyDictionary<string, double> Mwh
)
{
    public int Intervals => Points[SeriesRoles.Demand].Length - 1;
}
