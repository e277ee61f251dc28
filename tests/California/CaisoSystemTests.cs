using NodaTime;

namespace GridOps.Tests;

public class CaisoSystemTests
{
    [Theory]
    [InlineData(2020, 8, 14, 1)]
    [InlineData(2024, 3, 9, 3)]
    [InlineData(2023, 11, 5, 1)]
    public void The_case_is_an_ordinary_one_that_survives_its_folder(int year, int month, int day, int days)
    {
        var built = CaisoSystem.Build(MadeUpDays.From(new LocalDate(year, month, day), days), _ => { });
        var files = CaseFolder.ToFiles(new PowerSystem(built).Case);
        Assert.Equal(files, CaseFolder.ToFiles(CaseFolder.Read(files)));
    }
}
