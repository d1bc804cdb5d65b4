namespace Zonal.Data;

/// <summary>A failure that leaving out one row would cure.</summary>
/// <param name="Row">As <see cref="Origin.Row"/> counts.</param>
/// <param name="Reason">Without the place or the value, so that rows with the same fault are counted together.</param>
/// <param name="Text">The whole message.</param>
internal sealed record RowError(long Row, string Reason, string Text) : LanguageExt.Common.Expected(Text, 0)
{
    /// <summary>A message that ends by asking about whole columns, such as whether they are swapped. Skipping rows would hide that fault.</summary>
    public bool DoubtsColumns => Text.EndsWith('?');

    public override string ToString() => Text;
}
