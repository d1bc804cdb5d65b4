using System.Text;
using csFastFloat;

namespace Zonal.Data;

/// <summary>A cursor over the lines and words of a mesh file. `#` begins a comment, and a backslash continues a line.</summary>
internal ref struct MeshText(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> text = text;

    public int Position { get; private set; }

    public readonly int Remaining => text.Length - Position;

    /// <summary>Moves to the next word, on this line or a later one; false if there is none.</summary>
    public bool NextWord()
    {
        while (!HasWord() && Position < text.Length)
        {
            SkipLine();
        }
        return Position < text.Length;
    }

    /// <summary>Moves to the next word of this line, if there is one.</summary>
    public bool HasWord()
    {
        for (; Position < text.Length; Position++)
        {
            var next = text[Position];
            if (next == '\\' && text[(Position + 1)..] is [(byte)'\n' or (byte)'\r', ..])
            {
                Position += text[(Position + 1)..].StartsWith("\r\n"u8) ? 2 : 1;
            }
            else if (next is > (byte)' ' or (byte)'\n' or (byte)'\r')
            {
                return next is > (byte)' ' and not (byte)'#';
            }
        }
        return false;
    }

    /// <summary>Moves past one line ending, or one half of a CRLF.</summary>
    public void SkipLine() =>
        Position = text[Position..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? Position + end + 1 : text.Length;

    public void Pass(int bytes) => Position += bytes;

    public bool Skip(char mark)
    {
        var found = HasWord() && text[Position] == mark;
        Position += found ? 1 : 0;
        return found;
    }

    /// <summary>Empty at the end of a line.</summary>
    public ReadOnlySpan<byte> Word()
    {
        var (any, start) = (HasWord(), Position);
        while (any && Position < text.Length && text[Position] > ' ')
        {
            Position++;
        }
        return text[start..Position];
    }

    public string Name() => Encoding.UTF8.GetString(Word() is var word && word.Length > 100 ? word[..100] : word);

    /// <summary>Stays in place if the word is not a number.</summary>
    public bool Number(out double value, bool beforeComma = false)
    {
        value = 0;
        if (!HasWord() || !FastDoubleParser.TryParseDouble(text[Position..], out var used, out value) || used == 0)
        {
            return false;
        }
        var whole =
            text[(Position + used)..] is [] or [<= (byte)' ' or (byte)'#', ..]
            || (beforeComma && text[Position + used] is (byte)',' or (byte)';');
        Position += whole ? used : 0;
        return whole;
    }

    /// <summary>Passes over what follows a slash, as in OBJ's vertex/texture/normal.</summary>
    public bool Integer(out int value)
    {
        value = 0;
        if (!HasWord())
        {
            return false;
        }
        var at = text[Position] is (byte)'-' or (byte)'+' ? Position + 1 : Position;
        var (start, size) = (at, 0L);
        for (; at < text.Length && (uint)(text[at] - '0') < 10 && size <= int.MaxValue; at++)
        {
            size = (10 * size) + (text[at] - '0');
        }
        if (at == start || size > int.MaxValue || (at < text.Length && text[at] is > (byte)' ' and not ((byte)'/' or (byte)'#')))
        {
            return false;
        }
        value = (int)(text[Position] == '-' ? -size : size);
        while (at < text.Length && text[at] is > (byte)' ' and not ((byte)'#' or (byte)'\\'))
        {
            at++;
        }
        Position = at;
        return true;
    }

    public string Expected(string what) =>
        HasWord() ? $"expected {what}, but found {Wording.Quoted(Name())}"
        : Remaining == 0 ? $"expected {what}, but the file ends; it is cut short, so get a fresh copy"
        : $"expected {what}, but the line ends";

    public readonly Error Failure(string problem) =>
        Error.New(
            $"line {Wording.Grouped(1 + Math.Max(text[..Position].Count((byte)'\n'), text[..Position].Count((byte)'\r')))}: {problem}"
        );
}
