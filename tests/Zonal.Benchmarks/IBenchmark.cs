namespace Zonal.Benchmarks;

/// <summary>Any class here that implements this can be chosen by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    /// <summary>Pieces of it that can be chosen alone.</summary>
    IEnumerable<IBenchmark> Parts => [];

    /// <summary>Prints its figures, and says whether they are within their limits.</summary>
    bool Run(TextWriter output);
}
