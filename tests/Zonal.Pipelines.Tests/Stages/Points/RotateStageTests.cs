using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class RotateStageTests : IDisposable
{
    private const string Rows = "read \"rows.csv\"";
    private const string Magnetic = " |> directions declination=d inclination=i";
    private const string Masked =
        " |> filter (lat > -20) |> directions ra=lon dec=lat |> exposure (if dec > -20 then 2 + z else 0)";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("galactic", 184.55742, -5.78442)]
    [InlineData("ecliptic", 84.09743, -1.29442)]
    public void The_Crab_nebula_is_where_astropy_has_it(string frame, double lon, double lat) =>
        Expect.Close([lon, lat], Saved("a,b\n83.633,22.0145", $" |> directions ra=a dec=b |> rotate to={frame}", "lon", "lat"), 6e-6);

    [PythonFact]
    public void Every_change_of_frame_agrees_with_astropy()
    {
        Python.Run("tests/Zonal.Pipelines.Tests/Stages/Sky/write_frames.py", work.Files[""]);
        string[] frames = ["icrs", "galactic", "ecliptic"];
        foreach (var (first, second) in frames.SelectMany(first => frames.Select(second => (first, second))))
        {
            work.Run(
                    $"read \"frames.csv\" |> directions lon={first}_lon lat={first}_lat keep=true"
                        + $" |> rotate from={first} to={second} |> save \"p\""
                )
                .Ok();
            Expect.Close(Columns($"{second}_x", $"{second}_y", $"{second}_z"), Columns("x", "y", "z"), 1e-9);
        }
    }

    // A bed that dips east, with a line down its dip, its downward pole, and its strike.
    [Theory]
    [InlineData("90,30,0,30", "strike=s dip=p", 0, 1, 0)]
    [InlineData("90,30,90,30", "dipDirection=s dip=p", 0, 1, 0)]
    [InlineData("90,30,S0E,30E", "strike=s dip=p", 0, 1, 0)]
    [InlineData("270,60,0,30", "strike=s dip=p", 0, 0, 1)]
    [InlineData("0,0,0,30", "strike=s dip=p", 1, 0, 0)]
    [InlineData("90,15,0,30", "strike=s dip=p percent=50", 0, 1, 0)]
    [InlineData("270,60,0,120", "strike=s dip=p", 0, 1, 0)]
    [InlineData("270,0,0,180", "strike=s dip=p", 0, 1, 0)]
    [InlineData("0,0,0,0", "axis=[0, 90] angle=90", 0, 1, 0)]
    public void A_turn_has_the_stated_sense(string row, string turn, double north, double east, double down) =>
        Expect.Close([north, east, down], Saved($"d,i,s,p\n{row}", $"{Magnetic} |> rotate {turn}", "x", "y", "z"), 1e-12);

    [SharedFact]
    public void The_tilt_correction_is_that_of_PmagPy()
    {
        string[][] Cells(string name) =>
            [
                .. File.ReadAllLines(Repository.Shared($"data/public/geology/{name}"))
                    .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                    .Where(cells => cells.Length > 0),
            ];
        var table = string.Join('\n', Cells("di_tilt_example.dat").Select(cells => string.Join(',', cells)).Prepend("d,i,s,p"));
        var expected = Enumerable
            .Range(0, 2)
            .SelectMany(column => Cells("di_tilt.out").Select(cells => double.Parse(cells[column], System.Globalization.CultureInfo.InvariantCulture)));
        Expect.Close(expected, Saved(table, $"{Magnetic} |> rotate dipDirection=s dip=p", "declination", "inclination"), 0.0501);
    }

    [Fact]
    public void Rows_keep_their_own_beds_and_all_that_they_carry()
    {
        work.Files.Write("rows.csv", "id,d,i,s,p,w,v\na,,10,0,10,1,5\nb,90,20,0,20,2,6\nc,90,30,,30,3,7\nd,90,40,0,40,4,8\n");
        var manifest = work.Run($"{Rows}{Magnetic} weight=w value=v block=id keep=id |> rotate strike=s dip=p |> save \"p\"").Ok();
        Assert.Equal(["1,2,6,b,b", "1,4,8,d,d"], work.Query("select round(y, 12), weight, value, block, id from '@/p/points.parquet'"));
        Assert.Contains(manifest.Warnings, warning => warning.Contains("`s` is missing", StringComparison.Ordinal));
    }

    [Fact]
    public void The_copies_of_a_joined_row_keep_their_own_beds()
    {
        const string Joined = " |> join (read \"beds.csv\")" + Magnetic + " |> rotate strike=s dip=p";
        work.Files.Write("beds.csv", "id,s,p\na,0,10\na,0,25\n");
        Expect.Close([30, 15], Saved("id,d,i\na,90,40", Joined, "inclination"), 1e-10);
        work.Files.Write("beds.csv", "id,s,p\na,0,\na,0,25\n");
        work.Run($"{Rows}{Joined} |> save \"p\"").FailsWith("repeated this row");
    }

    [Fact]
    public void A_plane_is_level_once_its_own_tilt_is_undone() =>
        Expect.Close([0, 0], Saved("s,p\n40,35\n200,80", " |> directions strike=s dip=p |> rotate strike=s dip=p", "dip"), 1e-10);

    [Fact]
    public void A_rotation_is_turned_in_its_fixed_frame()
    {
        // A quarter turn about x, and then one about z, is a third of a turn about the diagonal.
        const string Turns = " |> rotations w=w x=x y=y z=z";
        const string Table = "w,x,y,z\n0.7071067811865476,0.7071067811865476,0,0";
        Expect.Close([0.5, 0.5, 0.5, 0.5], Saved(Table, $"{Turns} |> rotate axis=z angle=90", "w", "x", "y", "z"), 1e-12);
        Expect.Close([1], Saved(Table, $"{Turns} |> rotate by=({Rows}{Turns}) inverse=true", "w"), 1e-12);
    }

    [Fact]
    public void An_exposure_turns_with_the_points_and_survives_a_saved_fit()
    {
        work.Run($"{Workspace.Sites}{Masked} |> save \"p\"").Ok();
        var before = Columns("exposure");
        work.Run($"let p = {Workspace.Sites}{Masked} |> rotate to=galactic\np |> save \"p\"\np |> harmonics 1 |> save \"fit\"").Ok();
        Expect.Close(before, Columns("exposure"), 1e-12);
        var (stored, places) = (FitFiles.Read(work.Files["out/fit"]).Ok().Exposure!, (Columns("x"), Columns("y"), Columns("z")));
        Expect.Close(before, before.Select((_, i) => stored.At([places.Item1[i], places.Item2[i], places.Item3[i]])), 1e-12);
    }

    [Theory]
    [InlineData(" |> directions lon=d lat=i |> rotate to=galactic", "add `from=icrs`")]
    [InlineData(" |> directions ra=d dec=i |> rotate from=galactic to=icrs", "are in `icrs`")]
    [InlineData(" |> directions ra=d dec=i |> rotate to=galactic |> rotate from=icrs to=ecliptic", "an earlier `rotate`")]
    [InlineData(" |> directions ra=d dec=i |> rotate to=galactic |> exposure latitude=0 zenith=60", "before `rotate`")]
    [InlineData(" |> directions lon=d lat=i |> rotate strike=s dip=i", "z down")]
    [InlineData(" |> angles d |> rotate axis=z angle=3", "directions, axes and rotations")]
    [InlineData(Magnetic + " |> rotate from=icrs to=galactic", "geological")]
    [InlineData(Magnetic + " |> rotate strike=s dip=p", "a dip lies from 0 to 180")]
    [InlineData(Magnetic + " |> rotate dip=p", "`strike= dip=`")]
    [InlineData(Magnetic + " |> rotate axis=z", "`angle=`")]
    [InlineData(Magnetic + " |> rotate axis=z angle=3 to=icrs", "repeat the stage")]
    [InlineData(Magnetic + " |> exposure (z > 0) |> rotate strike=s dip=i", "no `exposure` between")]
    [InlineData(Magnetic + " |> rotate strike=s dip=i |> foldTest strike=s dip=i", "already corrected")]
    [InlineData(Magnetic + " axial=true |> flip", "axes have no polarity")]
    [InlineData(Magnetic + " |> flip towards=[130, 0]", "right angles")]
    [InlineData(Magnetic + " |> virtualPoles siteLon=d siteLat=p", "a latitude lies from -90 to 90")]
    public void What_has_no_meaning_is_refused(string stages, string advice)
    {
        work.Files.Write("rows.csv", "d,i,s,p\n40,30,10,200\n");
        work.Run($"{Rows}{stages} |> save \"p\"").FailsWith(advice);
    }

    [Fact]
    public void The_language_and_the_library_build_the_same_steps()
    {
        var points = Pipeline.Read("rows.csv").Directions(DirectionColumns.Magnetic("d", "i") with { Keep = ["s"] });
        var beds = DirectionColumns.StrikeDip("s", "p");
        var poles = points
            .Untilt(beds, 50)
            .Flip(Direction.North)
            .VirtualPoles(DirectionColumns.LonLat("d", "i"))
            .Rotate(Direction.North, 5)
            .Rotate(SkyFrame.Icrs, SkyFrame.Galactic);
        var script = Script.Load(
            work.Files.Write(
                "p.zonal",
                $"let p = {Rows}{Magnetic} keep=s\np |> foldTest strike=s dip=p |> save \"f\"\n"
                    + "p |> rotate strike=s dip=p percent=50 |> flip z |> virtualPoles siteLon=d siteLat=i"
                    + " |> rotate axis=z angle=5 |> rotate from=icrs to=galactic |> save \"p\""
            )
        );
        Assert.Contains(poles.Step, script.Ok().Plan.Steps);
        Assert.Contains(points.FoldTest(beds).Step, script.Ok().Plan.Steps);
    }

    // The textbook formulae: tan I = 2 cot p, and the pole lies p from the site along the declination.
    [Theory]
    [InlineData(25, 45, 250, 30)]
    [InlineData(170, -60, 10, -50)]
    [InlineData(300, 80, 166, 77)]
    public void A_virtual_pole_is_that_of_the_dipole_formula(int declination, int inclination, int lon, int lat)
    {
        var (d, site) = (double.DegreesToRadians(declination), double.DegreesToRadians(lat));
        var p = Math.Atan2(2, Math.Tan(double.DegreesToRadians(inclination)));
        var poleLat = Math.Asin((Math.Sin(site) * Math.Cos(p)) + (Math.Cos(site) * Math.Sin(p) * Math.Cos(d)));
        var east = Math.Atan2(Math.Sin(d) * Math.Sin(p) * Math.Cos(site), Math.Cos(p) - (Math.Sin(site) * Math.Sin(poleLat)));
        double[] expected = [(lon + double.RadiansToDegrees(east) + 360) % 360, double.RadiansToDegrees(poleLat)];
        var table = FormattableString.Invariant($"d,i,a,b\n{declination},{inclination},{lon},{lat}");
        foreach (var sites in new[] { "siteLon=a siteLat=b", FormattableString.Invariant($"site=[{lon}, {lat}]") })
        {
            Expect.Close(expected, Saved(table, $"{Magnetic} |> virtualPoles {sites}", "lon", "lat"), 1e-9);
        }
    }

    [Theory]
    [InlineData("", "50,False 40,False 45,True")]
    [InlineData("towards=[180, -30]", "-50,True -40,True -45,False")]
    public void Flipping_keeps_the_commoner_polarity_or_the_one_named(string towards, string rows)
    {
        Saved("d,i\n10,50\n350,40\n185,-45", $"{Magnetic} |> flip {towards}");
        Assert.Equal(rows.Split(' '), work.Query("select round(inclination), flipped from '@/p/points.parquet'"));
    }

    [Fact]
    public void Flipping_scattered_directions_gets_a_warning() =>
        Assert.Contains(
            "do not gather about one axis",
            Assert.Single(work.Run($"{Workspace.Sites}{Workspace.Directions} |> flip |> save \"p\"").Ok().Warnings),
            StringComparison.Ordinal
        );

    private double[] Saved(string table, string stages, params string[] columns)
    {
        work.Files.Write("rows.csv", table + "\n");
        work.Run($"{Rows}{stages} |> save \"p\"").Ok();
        return Columns(columns);
    }

    private double[] Columns(params string[] names) =>
        [.. names.SelectMany(name => TableFiles.Read(work.Files["out/p/points.parquet"]).Ok().Numbers(name).Ok())];
}
