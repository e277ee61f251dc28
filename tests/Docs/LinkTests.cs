namespace GridOps.Tests;

public class LinkTests
{
    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Manual.Pages.Append(Manual.Readme)
            from link in Manual.Links(page)
            where !Path.Exists(link.Target) || (link.Anchor != "" && !Manual.Anchors(link.Target).Contains(link.Anchor))
            select $"{page} links to {link.Target}#{link.Anchor}";
        Assert.True(!broken.Any(), string.Join('\n', broken));
    }

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.Empty(Manual.Pages.Except(Manual.Links(Manual.Readme).Select(link => link.Target)));
}
