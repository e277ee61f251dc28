using GridOps.Studies;
using static GridOps.Tests.SmallSite;

namespace GridOps.Tests;

/// <summary>Designs that lean on a battery, in operation.</summary>
public class DesignedCaseTests : Scratch
{
    private static readonly Store Battery = Store(Carrier.Electric, 100) with { DischargePerHour = 0.5 };

    private string CaseOf(Site site, bool secure) =>
        Folder(MicrogridDesign.ToCase(MicrogridDesign.Solve(site, new() { Secure = secure, Gap = 1e-6 })));

    [Fact]
    public async Task A_battery_that_backs_an_engine_does_so_from_midnight_on()
    {
        var source = CaseOf(Of(Flat(150), 1, Diesel, Battery), secure: true);
        await Audited("commit", source);
        Assert.Equal(0, Figure(await Audited("run", source, "--trip", "diesel-A-1@00:10+30m"), "real_time.load_shed_mwh"));
    }

    [Fact]
    public async Task Sun_and_a_battery_alone_serve_the_whole_day()
    {
        var source = CaseOf(Of(Flat(50), 1, Converter(ConverterKind.Photovoltaic, 2000), Battery), secure: false);
        await Audited("commit", source);
        var run = await Audited("run", source);
        Assert.Equal(1.2, Figure(run, "real_time.load_mwh"), 1e-6);
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"), 1e-6);
    }
}
