using System.Reflection;

namespace Zonal.Pipelines;

/// <summary>The headings of the stage reference, in order.</summary>
internal enum Topic
{
    Tables,
    Points,
    Estimates,
    Statistics,
    Shapes,
    Designs,
    Outputs,
}

/// <summary>
/// Puts a stage in the standard catalog. The stage `orbitNormals` is the field Declaration of the class OrbitNormalsStage,
/// so a pipeline loads only the stages that it names.
/// </summary>
/// <param name="topic">Its heading in the reference.</param>
/// <param name="rank">Its place under the heading.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ListedAttribute(Topic topic, int rank) : Attribute
{
    private static readonly Lazy<ImmutableArray<(string, ImmutableArray<Stage>)>> All = new(() =>
        [
            .. from type in typeof(ListedAttribute).Assembly.GetTypes()
            let listed = type.GetCustomAttribute<ListedAttribute>()
            where listed is not null
            orderby listed.Topic, listed.Rank
            group Declared(type)! by listed.Topic into stages
            select ($"{stages.Key}", stages.ToImmutableArray()),
        ]
    );

    public static ImmutableArray<(string Title, ImmutableArray<Stage> Stages)> Topics => All.Value;

    public Topic Topic => topic;

    public int Rank => rank;

    public static Stage? Find(string name) =>
        name.Length > 0
        && name.All(char.IsAsciiLetter)
        && Declared(typeof(ListedAttribute).Assembly.GetType($"Zonal.Pipelines.{char.ToUpperInvariant(name[0])}{name[1..]}Stage"))
            is { } stage
        && stage.Name == name
            ? stage
            : null;

    private static Stage? Declared(Type? type) => type?.GetField(nameof(ReadStage.Declaration))?.GetValue(null) as Stage;
}
