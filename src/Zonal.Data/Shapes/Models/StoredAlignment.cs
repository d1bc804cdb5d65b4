using System.Security.Cryptography;

namespace Zonal.Data;

/// <summary>Signatures and alignments as model fields, for the cache and for saved models.</summary>
internal static class StoredAlignment
{
    public static void Put(ModelFields model, PoseSignature signature)
    {
        var turn = signature.Frame.Turn;
        model.Put("values", signature.Values);
        model.Put("turn", turn.W, turn.X, turn.Y, turn.Z);
        model.Put("spreads", signature.Frame.Spreads);
        model.Put("skews", signature.Frame.Skews);
        model.Put("cloud", signature.IsCloud ? 1 : 0);
    }

    public static PoseSignature Signature(ModelFields model)
    {
        var turn = model.Numbers("turn", 4);
        return new(
            model.Numbers("values", PoseSignature.Length),
            new(new(turn[0], turn[1], turn[2], turn[3]), model.Numbers("spreads", 3), model.Numbers("skews", 3)),
            model.Number("cloud") == 1
        );
    }

    public static void Put(ModelFields model, Alignment alignment)
    {
        Put(model["reference"], alignment.Reference);
        model.Put("unit_size", alignment.UnitSize ? 1 : 0);
        model.Put("reflects", alignment.Reflects ? 1 : 0);
    }

    public static Alignment Read(ModelFields model) =>
        new(Signature(model["reference"]), model.Number("unit_size") == 1, model.Number("reflects") == 1);

    /// <summary>It differs between two alignments that could put a shape differently.</summary>
    public static string Digest(Alignment alignment)
    {
        var fields = new ModelFields();
        Put(fields, alignment);
        return Convert.ToHexStringLower(SHA256.HashData(fields.ToBytes()));
    }
}
