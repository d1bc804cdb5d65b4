using Xunit;

namespace Zonal.Testing;

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "needs symbolic links and signals" : null;
}
