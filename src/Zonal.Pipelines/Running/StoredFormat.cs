using System.Reflection;

namespace Zonal.Pipelines;

/// <summary>What every stored table and manifest says of itself.</summary>
internal static class StoredFormat
{
    /// <summary>Raised only with a migration, and a test that the older version still opens.</summary>
    public const int Version = 1;

    public const string Conventions =
        "angles in degrees (off the sphere, in the units given); longitude eastward from 0 to 360; real harmonics of mean square 1, no Condon-Shortley phase, negative order is sine; density 1 = uniform";

    public static string ProductVersion => VersionOf(typeof(StoredFormat));

    public static string VersionOf(Type type) =>
        type.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? $"{type.Assembly.GetName().Version}";

    public static IEnumerable<KeyValuePair<string, string>> Metadata(Plan plan, string table, Convention? convention) =>
        [
            new("zonal.format_version", $"{Version}"),
            new("zonal.table", table),
            new(
                "zonal.conventions",
                Conventions
                    + (
                        convention is null
                            ? ""
                            : $"; directions were given as {convention.Name}"
                                + (convention.IsGeological ? ", with x north, y east, z down" : "")
                    )
            ),
            new("zonal.plan_hash", plan.Hash),
        ];
}
