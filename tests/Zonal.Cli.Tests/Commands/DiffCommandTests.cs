namespace Zonal.Cli.Tests;

public sealed class DiffCommandTests : AuditTests
{
    [Fact]
    public void A_repeated_run_does_not_differ() => Assert.Contains("the same plan", Succeeds(Against(Pipeline)));

    [Fact]
    public void A_param_is_followed_through_the_plan_to_the_results() =>
        Differs(
            Against(Pipeline, "--set", "k=3"),
            "`k` changed from 2 to 3",
            "derive: `y` changed from (x * 2) to (x * 3)",
            "column `y` differs in 3 rows, by at most 4.5"
        );

    [Fact]
    public void A_longer_input_is_named_with_the_rows_that_it_adds()
    {
        Files.Write("a.csv", "x\n1.5\n2.5\n4.5\n7\n");
        Differs(Against(Pipeline), "a.csv changed from", "rows changed from 3 to 4");
    }

    [Fact]
    public void A_renamed_result_is_removed_and_added() =>
        Differs(
            Against(Pipeline.Replace("\"t\"", "\"u\"", StringComparison.Ordinal)),
            "t/rows.parquet was removed",
            "u/rows.parquet was added"
        );

    [Fact]
    public void A_kept_manifest_is_compared_though_its_tables_are_gone()
    {
        var kept = Assert.Single(Directory.GetFiles(Files["out/.zonal/history"]));
        Succeeds(Run(Pipeline, "--set", "k=3"));
        Differs(Zonal("diff", kept, Files["out"]), "`k` changed from 2 to 3", "cannot be compared");
    }

    [Fact]
    public void A_run_that_cannot_be_read_is_not_a_difference() =>
        Fails(2, Zonal("diff", Files["out"], Files["a.csv"]), "a.csv", "not JSON");

    private CommandResult Against(string pipeline, params string[] options)
    {
        Succeeds(Zonal(["run", Files.Write("p.zonal", pipeline), "--out", Files["later"], .. options]));
        return Zonal("diff", Files["out"], Files["later"]);
    }
}
