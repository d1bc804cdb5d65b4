using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public class PrinterTests
{
    [Fact]
    public void Printing_then_parsing_a_plan_gives_it_back() =>
        Seeds.ForSeeds(
            150,
            seed =>
            {
                var plan = new RandomPlans(seed).Plan();
                var parsed = Plan.Parse(plan.ToString()).Ok();
                Assert.Equal(plan, parsed);
                Assert.Equal(plan.Hash, parsed.Hash);
            }
        );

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
    public void The_random_plans_reach_every_stage()
    {
        // Every new stage or parameter changes the draws, so they go on until each stage has appeared.
        var missing = StageCatalog.Standard.Stages.Select(stage => stage.Name).ToHashSet();
        for (var seed = 0; seed < 2000 && missing.Count > 0; seed++)
        {
            missing.ExceptWith(new RandomPlans(seed).Plan().Steps.Select(step => step.Stage.Name));
        }
        Assert.Empty(missing);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_number_that_the_language_cannot_write_fails_the_check(double number) =>
        Plan.Of(Pipeline.Read("a.csv").Filter(Expr.Column("a") < number).Save("a")).Check().FailsWith("finite");
}
