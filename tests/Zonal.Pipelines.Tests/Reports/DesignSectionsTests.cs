using Zonal.Reports;

namespace Zonal.Pipelines.Tests;

public class DesignSectionsTests
{
    [Fact]
    public void A_design_is_named_in_words() =>
        Assert.StartsWith(
            "This equal-height design of 20 points has",
            DesignSections.Of(Designs.Of(DesignKind.EqualHeight, 1, rings: 4, sectors: 5).Ok()).Ok().Answer,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_design_that_is_all_but_optimal_is_not_said_to_need_1_times_the_runs() =>
        Assert.Contains(
            "nearly that of an optimal design",
            DesignSections.Of(Designs.Of(DesignKind.EqualRings, 7, points: 360).Ok()).Ok().Answer,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_given_points_are_counted_and_marked_apart_from_the_new_ones()
    {
        var north = Points
            .Of(Designs.Of(DesignKind.EqualHeight, 1, rings: 4, sectors: 5).Ok().Sites.Where(site => site.Z > 0))
            .Ok();
        var section = DesignSections.Of(OptimalDesign.In(new(-90, -10), new(1, Runs: 4, Given: north)).Ok()).Ok();
        var field = section.Figures[0].Field!;
        Assert.Matches("^This D-optimised design of [1-4] points?, together with the 10 runs given, ", section.Answer);
        Assert.Equal(field.Census!.Preview.Select(point => point.Direction.Z > 0), field.Given!);
    }
}
