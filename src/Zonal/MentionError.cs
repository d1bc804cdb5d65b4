namespace Zonal;

/// <summary>A failure about one name, so that a message can point at where the user wrote it.</summary>
internal sealed record MentionError(string Word, string Text) : LanguageExt.Common.Expected(Text, 0)
{
    public override string ToString() => Text;
}
