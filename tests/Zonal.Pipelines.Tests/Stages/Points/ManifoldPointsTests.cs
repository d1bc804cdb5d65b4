namespace Zonal.Pipelines.Tests;

/// <summary>The stages that read points off the sphere: angles, rotations, unitVectors and times.</summary>
public sealed class ManifoldPointsTests : IDisposable
{
    private const string Quaternions = "rotations w=a x=b y=c z=d";
    private const string Matrices = "rotations matrix=[a, b, c, d, e, f, g, h, i]";
    private const string Nine = "a,b,c,d,e,f,g,h,i\n";
    private readonly Workspace work = new();

    public static TheoryData<EulerConvention> Conventions => [.. Enum.GetValues<EulerConvention>()];

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("a\n-90\n270\n630", "angles columns=a", "270 270 270")]
    [InlineData("a\n3\n15\n12", "angles columns=a period=12", "3 3 0")]
    [InlineData("a\n25.5\n-1", "angles columns=a unit=hours", "1.5 23")]
    [InlineData("a\n10\n190", "angles columns=a axial=true", "10 10")]
    [InlineData("a,b\n25,366", "angles columns=[a, b] period=[24, 365.25]", "1,0.75")]
    [InlineData("a,b\n0,-7\n0,2", "unitVectors columns=[a, b] axial=true", "90 90")]
    [InlineData("a,b,c,d\n1e300,-1e300,1e300,1e300", "unitVectors columns=[a, b, c, d]", "0.5,-0.5,0.5,0.5")]
    [InlineData("a,b,c,d\n-0.5,0.5,0.5,0.5\n0.5,-0.5,-0.5,-0.5", Quaternions, "0.5,-0.5,-0.5,-0.5 0.5,-0.5,-0.5,-0.5")]
    [InlineData("value,b\n30,7", "angles columns=value value=b |> times angles=value", "30,30,7")]
    public void Points_come_back_in_their_own_unit(string table, string stage, string rows)
    {
        Run(table, stage).Ok();
        Assert.Equal(rows.Split(' '), work.Query("from '@/p/points.parquet'"));
    }

    [Theory]
    [InlineData("angles")]
    [InlineData("unitVectors")]
    public void Of_is_another_word_for_columns(string stage)
    {
        string Hash(string word) => Plan.Parse($"read \"t.csv\" |> {stage} {word}=[a, b] |> save \"p\"").Ok().Hash;
        Assert.Equal(Hash("columns"), Hash("of"));
    }

    // The first three are one turn: a quarter about z, and then a quarter about the new x, takes x to y, y to z and z to x.
    [Theory]
    [InlineData("a,b,c\n90,90,0", "rotations euler=[a, b, c] convention=bunge", "0.5,0.5,0.5,0.5")]
    [InlineData("a,b,c\n90,0,90", "rotations euler=[a, b, c] convention=zyx", "0.5,0.5,0.5,0.5")]
    [InlineData(Nine + "0,0,1,1,0,0,0,1,0", Matrices, "0.5,0.5,0.5,0.5")]
    [InlineData("a,b,c\n0,1.570796327,1.570796327", "rotations euler=[a, b, c] convention=zyz unit=radians", "0.5,0.5,0.5,0.5")]
    [InlineData(Nine + "0.71,-0.71,0,0.71,0.71,0,0,0,1", Matrices, "0.92388,0,0,0.382683")]
    [InlineData(Nine + "-1,0,0,0,1,0,0,0,-1", Matrices, "0,0,1,0")]
    public void Each_notation_gives_the_known_quaternion(string table, string stage, string quaternion)
    {
        Run(table, stage).Ok();
        Assert.Equal([quaternion], work.Query("select round(columns('^[wxyz]$'), 6) from '@/p/points.parquet'"));
    }

    [Theory]
    [MemberData(nameof(Conventions))]
    public void Euler_angles_are_written_as_they_were_read(EulerConvention convention)
    {
        var least = convention.LeastMiddle();
        Assert.All<double[]>(
            [
                [20, least + 50, 310],
                [200, least + 170, 95],
                [70, least, 0],
                [250, least + 180, 0],
            ],
            angles =>
                Assert.Equal(
                    angles,
                    convention.Write(convention.Read(angles[0], angles[1], angles[2])),
                    (a, b) => Math.Abs(Math.IEEERemainder(a - b, 360)) < 1e-9
                )
        );
    }

    [Fact]
    public void A_matrix_is_written_as_it_was_read()
    {
        Run(Nine + "0.36,0.48,-0.8,-0.8,0.6,0,0.48,0.64,0.6", Matrices).Ok();
        Assert.Equal(
            ["0.36,0.48,-0.8,-0.8,0.6,0,0.48,0.64,0.6"],
            work.Query("select round(columns('^[a-i]$'), 12) + 0 from '@/p/points.parquet'")
        );
    }

    [Theory]
    [InlineData("a,b,c,d\n1,0,0,0\n1,1,0,0", Quaternions, "row 2", "length 1.414")]
    [InlineData("a,b,c,d\n0,0,0,0", Quaternions, "row 1", "length 0")]
    [InlineData(Nine + "1,0,0,0,1,0,0,0,-1", Matrices, "row 1", "mirror image")]
    [InlineData(Nine + "1,0,0,0.6,0.8,0,0,0,1", Matrices, "row 1", "not orthogonal")]
    [InlineData("a,b\n10,-1", "angles columns=a weight=b", "row 1", "negative")]
    [InlineData("a,b,c\n1,2,3", "rotations euler=[a, b, c]", "`convention=`", "bunge")]
    [InlineData("a,b,c\n1,2,3", "rotations x=a y=b z=c", "one notation", "w= x= y= z=")]
    [InlineData("a,b,c,d\n1,0,0,0", Quaternions + " crystal=axial", "`crystal` must be", "432")]
    [InlineData("a\n1", "angles columns=a period=0", "period", "positive")]
    [InlineData("a\n1", "unitVectors columns=a", "2 to 128", "not 1")]
    [InlineData("a,b\n1,2", "angles columns=a value=b |> times angles=b value=a", "both factors", "`value=`")]
    [InlineData("a,b\n1,2", "angles columns=a |> times", "either", "`angles=`")]
    public void What_is_no_point_is_refused(string table, string stage, string place, string why) =>
        Run(table, stage).FailsWith(place, why);

    [Theory]
    [InlineData("a\n1.5\n6", "angles columns=a", "look like radians")]
    [InlineData("a,b,c\n1.5,2,6", "rotations euler=[a, b, c] convention=bunge", "look like radians")]
    [InlineData("a\n30\n-999", "angles columns=a", "beyond two full turns")]
    [InlineData("a,b,c,d\n1,0,0,0\n1,,0,0", Quaternions, "1 row left out: `b` is missing")]
    [InlineData("a,b,c,d\n1,0,0,0\n0,0,0,0", "unitVectors columns=[a, b, c, d]", "1 row left out: the vector is zero")]
    [InlineData("a,b\n30,1\n40,", "angles columns=a |> times angles=b period=12", "1 row left out: `b` is missing")]
    public void A_doubtful_row_gets_a_warning(string table, string stage, string warning) =>
        Assert.Contains(warning, Assert.Single(Run(table, stage).Ok().Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("432", "octahedral")]
    [InlineData("cubic", "octahedral")]
    [InlineData("\"m-3m\"", "octahedral")]
    [InlineData("622", "d6")]
    [InlineData("trigonal", "d3")]
    public void A_crystallographic_name_means_its_group(string name, string group)
    {
        static string Hash(string crystal) =>
            Plan.Parse($"read \"t.csv\" |> {Quaternions} crystal={crystal} |> save \"p\"").Ok().Hash;
        Assert.Equal(Hash(group), Hash(name));
    }

    [Fact]
    public void A_product_pairs_the_rows_that_both_sides_keep_in_each_group()
    {
        work.Files.Write("t.csv", "k,a,b,c,d\np,10,20,,1\nq,11,21,31,2\np,,22,32,3\np,13,23,33,4\n");
        work.Run(
                """
                let rows = read "t.csv" |> groupBy k
                let ends = rows |> directions lon=c lat=b value=d
                rows |> directions lon=a lat=b |> times ends |> save "p"
                """
            )
            .Ok();
        Assert.Equal(
            ["p,13,33,4", "q,11,31,2"],
            work.Query("select k, round(lon), round(lon_2), value from '@/p/points.parquet' order by k")
        );
    }

    [Fact]
    public void Points_from_two_tables_are_not_paired() =>
        work.Run(
                $"let few = {Workspace.Sites} |> filter (id < 5) |> angles columns=id\n{Workspace.Sites}{Workspace.Directions} |> times few |> save \"p\""
            )
            .FailsWith("same table");

    private Fin<Manifest> Run(string table, string stage)
    {
        work.Files.Write("t.csv", table + "\n");
        return work.Run($"read \"t.csv\" |> {stage} |> save \"p\"");
    }
}
