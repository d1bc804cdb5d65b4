using Xunit;

namespace Zonal.Testing;

/// <summary>Files of the checkout, and of the reference folder that may lie beside it.</summary>
public static class Repository
{
    public static string Root { get; } = Above(new(AppContext.BaseDirectory));

    public static string File(string relative) => Path.Combine(Root, relative);

    /// <summary>Third-party data that the project may not carry; use it under <see cref="SharedFactAttribute"/>.</summary>
    public static string Shared(string relative) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));

    internal static string? WithoutShared => Directory.Exists(Shared("data")) ? null : "needs the reference data in ../shared";

    private static string Above(DirectoryInfo folder) =>
        System.IO.File.Exists(Path.Combine(folder.FullName, "Pipelines.sln")) ? folder.FullName : Above(folder.Parent!);
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.WithoutShared;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.WithoutShared;
}
