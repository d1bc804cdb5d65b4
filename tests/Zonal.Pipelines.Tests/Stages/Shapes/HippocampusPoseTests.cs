using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines.Tests;

public class HippocampusPoseTests
{
    // The scans share an anatomical frame to within the tilt of a head, so a flipped shape ends far from the others.
    [SharedFact]
    public void Hippocampi_turned_at_random_come_to_one_pose()
    {
        var folder = Repository.Shared("data/public/volumes/hippocampi");
        var items = ShapeFiles.Items(folder, InputFile.Matching(folder, folder, FileShapes.Extensions).Ok(), new());
        var random = new SplitMix(1);
        var turns = Spans.Generate(
            items.Length,
            _ => Rotation.OfEuler(Math.Tau * random.Uniform(), Math.Acos((2 * random.Uniform()) - 1), Math.Tau * random.Uniform())
        );
        var signatures = Workers.Map(
            items.Length,
            i => items[i].Load().Bind(shape => Shape.Of(shape.Mesh.Turned(turns[i]))).Bind(PoseSignature.Of).Ok()
        );
        var search = new PoseSearch(Procrustes.Mean(signatures, mayReflect: false));
        var fromScans = signatures
            .Select((own, i) => search.Best(own, mayReflect: false).Turn * own.Frame.Turn * turns[i])
            .ToArray();
        Assert.Equal(261, fromScans.Length);
        Assert.All(fromScans, turn => Assert.InRange(double.RadiansToDegrees((turn * fromScans[0].Inverse).Angle), 0, 45));
    }
}
