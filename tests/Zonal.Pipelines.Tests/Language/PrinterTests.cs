using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public class PrinterTests
{
    [Fact]
    public void Printing_then_parsing_a_plan_gives_it_back() =>
        Seeds.ForSeeds(150, seed => AssertRoundTrip(new RandomPlans(seed).Plan()));

    // Steps are equal if they print alike, so only comparing the trees shows that no two expressions share a text.
    [Fact]
    public void Printing_then_parsing_an_expression_gives_the_same_tree() =>
        Seeds.ForSeeds(
            2000,
            seed =>
            {
                var expression = new RandomPlans(seed).Expression(4);
                var text = Plan.Of(Pipeline.Read("a.csv").Filter(expression).Save("a")).ToString();
                Assert.Equal(expression, new Arguments(Plan.Parse(text).Ok().Steps[1]).Get(FilterStage.Condition));
            }
        );

    [Fact]
    public void Every_stage_is_printed_and_parsed_in_some_random_plan()
    {
        // Every new stage or parameter changes the draws, so they go on until each stage has appeared.
        var missing = StageCatalog.Standard.Stages.Select(stage => stage.Name).ToHashSet();
        for (var seed = 0; seed < 2000 && missing.Count > 0; seed++)
        {
            var plan = new RandomPlans(seed).Plan();
            AssertRoundTrip(plan);
            missing.ExceptWith(plan.Steps.Select(step => step.Stage.Name));
        }
        Assert.Empty(missing);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_number_that_the_language_cannot_write_fails_the_check(double number) =>
        Plan.Of(Pipeline.Read("a.csv").Filter(Expr.Column("a") < number).Save("a")).Check().FailsWith("finite");

    private static void AssertRoundTrip(Plan plan)
    {
        var parsed = Plan.Parse(plan.ToString()).Ok();
        Assert.Equal(plan, parsed);
        Assert.Equal(plan.Hash, parsed.Hash);
    }
}
