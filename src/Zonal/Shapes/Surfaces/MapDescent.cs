using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Lowers a map's distortion by limited-memory BFGS over all its vertices. A step that would fold a face is halved.</summary>
internal static class MapDescent
{
    private const int Memory = 5;
    private const int StepsJudged = 3;
    private const int MostHalvings = 20;

    // In radians. A longer leap could wrap a coarse mesh twice round the sphere with no face turned over.
    private const double LongestMove = 0.2;

    // The levels of the preconditioner overlap, so together they overstate a move.
    private const double Overlap = 0.3;

    /// <summary>Stops when a few steps together release less than the tolerance. False if it ran out of steps first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Settle(
        Span<Vec3> directions,
        ReadOnlySpan<MapFace> faces,
        MapHierarchy hierarchy,
        double tolerance,
        int mostSteps
    )
    {
        var size = 3 * directions.Length;
        var (at, slope, trial, trialSlope, step) = (
            Positions.Flat(directions),
            new double[size],
            new double[size],
            new double[size],
            new double[size]
        );
        var (history, shares) = (new List<(double[] Step, double[] Change, double Curvature)>(), new double[Memory]);
        var energies = new List<double> { MapDistortion.Energy(Vectors(at), faces, Vectors(slope)) };
        var isSettled = false;
        while (!isSettled && energies.Count <= mostSteps)
        {
            slope.CopyTo(step, 0);
            for (var k = history.Count - 1; k >= 0; k--)
            {
                shares[k] = Spans.Dot(history[k].Step, step) / history[k].Curvature;
                Spans.AddScaled(step, -shares[k], history[k].Change);
            }
            hierarchy.Yield(Vectors(step));
            Spans.Scale(step, Overlap);
            for (var k = 0; k < history.Count; k++)
            {
                Spans.AddScaled(step, shares[k] - (Spans.Dot(history[k].Change, step) / history[k].Curvature), history[k].Step);
            }
            var (energy, length) = (double.PositiveInfinity, Math.Min(1, LongestMove / Longest(Vectors(step))));
            for (var halving = 0; halving < MostHalvings && !(energy < energies[^1]); halving++, length /= 2)
            {
                Move(Vectors(at), -length, Vectors(step), Vectors(trial));
                energy = MapDistortion.Energy(Vectors(trial), faces, Vectors(trialSlope));
            }
            if (!(energy < energies[^1]))
            {
                // Either only rounding is left, or a face is nearly crushed.
                isSettled = Spans.Dot(step, slope) < tolerance;
                break;
            }
            // The old place and slope become the differences, and the oldest differences the next trial.
            Spans.AddScaled(at, -1, trial);
            Spans.AddScaled(slope, -1, trialSlope);
            history.Add((at, slope, Spans.Dot(at, slope)));
            (at, slope) = (trial, trialSlope);
            var spent = history[^1].Curvature > 0 ? history.Count - Memory - 1 : history.Count - 1;
            (trial, trialSlope) =
                spent >= 0 ? (history[spent].Step, history[spent].Change) : (new double[size], new double[size]);
            if (spent >= 0)
            {
                history.RemoveAt(spent);
            }
            energies.Add(energy);
            isSettled = energies.Count > StepsJudged && energies[^(StepsJudged + 1)] - energy < tolerance;
        }
        Vectors(at).CopyTo(directions);
        return isSettled;
    }

    private static Span<Vec3> Vectors(double[] values) => MemoryMarshal.Cast<double, Vec3>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Longest(ReadOnlySpan<Vec3> steps)
    {
        var square = 0.0;
        foreach (var step in steps)
        {
            square = double.MaxNative(square, step.Dot(step));
        }
        return Math.Sqrt(square);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Move(ReadOnlySpan<Vec3> from, double length, ReadOnlySpan<Vec3> step, Span<Vec3> to)
    {
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = (from[i] + (length * (step[i] - (step[i].Dot(from[i]) * from[i])))).Unit;
        }
    }
}
