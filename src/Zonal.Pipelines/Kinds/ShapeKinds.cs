using Zonal.Data;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Shapes> Shapes { get; } = Kind.Of<Shapes>("shapes").Counted(shapes => shapes.Items.Length);

    public static Kind<Descriptors> Descriptors { get; } =
        Kind.Of<Descriptors>("descriptors").Counted(descriptors => descriptors.Items.Length);
}
