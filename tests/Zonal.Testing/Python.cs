using System.ComponentModel;
using System.Diagnostics;
using Xunit;

namespace Zonal.Testing;

/// <summary>
/// Runs astropy, healpy and netCDF4, which are the references for their formats. ZONAL_PYTHON names the interpreter.
/// </summary>
public static class Python
{
    private const string Probe =
        "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['astropy', 'healpy', 'netCDF4'])))";

    private static readonly Lazy<string?> Interpreter = new(() =>
        new[] { Environment.GetEnvironmentVariable("ZONAL_PYTHON"), "/usr/bin/python3", "python3" }.FirstOrDefault(each => Passes(each, Probe))
    );

    internal static string? Without => Interpreter.Value is null ? "needs Python with astropy, healpy and netCDF4" : null;

    /// <summary>Runs a script of the checkout in a folder, and gives what it printed. A failure fails the test.</summary>
    public static string Run(string script, string folder, params string[] arguments)
    {
        var result = CommandResult.Of(
            new(Interpreter.Value!, ["-B", Repository.File(script), .. arguments]) { WorkingDirectory = folder }
        );
        Assert.True(result.Code == 0, result.Errors);
        return result.Output;
    }

    internal static bool Passes(string probe) => Passes(Interpreter.Value, probe);

    private static bool Passes(string? interpreter, string probe)
    {
        try
        {
            return !string.IsNullOrEmpty(interpreter)
                && CommandResult.Of(new ProcessStartInfo(interpreter, ["-c", probe])).Code == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

public sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = Python.Without;
}

public sealed class PythonTheoryAttribute : TheoryAttribute
{
    public PythonTheoryAttribute() => Skip = Python.Without;
}
