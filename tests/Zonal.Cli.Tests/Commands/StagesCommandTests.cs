using Zonal.Pipelines;

namespace Zonal.Cli.Tests;

public sealed class StagesCommandTests : CommandTests
{
    [Fact]
    public void Every_stage_is_listed_and_explained() =>
        Assert.All(
            StageCatalog.Standard.Stages,
            stage =>
            {
                Assert.Contains(stage.Name, Succeeds(Zonal("stages")));
                Assert.Contains(stage.Name, Succeeds(Zonal("stages", "--markdown")));
                Assert.All(stage.Parameters, parameter => Assert.Contains(parameter.Name, Succeeds(Zonal("stages", stage.Name))));
            }
        );

    [Fact]
    public void An_unknown_stage_gets_a_suggestion() => Fails(2, Zonal("stages", "bayse"), "did you mean `bayes`?");
}
