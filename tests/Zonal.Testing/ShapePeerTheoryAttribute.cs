using Xunit;

namespace Zonal.Testing;

/// <summary>For tests that need the libraries and tools which are the references for the formats of volumes and meshes.</summary>
public sealed class ShapePeerTheoryAttribute : TheoryAttribute
{
    private const string Probe =
        "import importlib.util as u, shutil, sys; "
        + "sys.exit(not all([*map(u.find_spec, ['nibabel', 'tifffile', 'meshio', 'vtkmodules']), *map(shutil.which, ['tiffcp', 'teem-unu', 'assimp'])]))";

    private static readonly Lazy<bool> AreInstalled = new(() => Python.Passes(Probe));

    public ShapePeerTheoryAttribute() =>
        Skip = Python.Without ?? (AreInstalled.Value ? null : "needs nibabel, tifffile, meshio, VTK, tiffcp, teem-unu and assimp");
}
