using System.Text;

namespace Zonal.Testing;

public static class SavedText
{
    /// <summary>The text in each Unicode encoding, with and without a byte-order mark, and with each line end.</summary>
    public static IEnumerable<byte[]> Forms(string text) =>
        from encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode }
        from mark in new[] { "", "\uFEFF" }
        from end in new[] { "\n", "\r\n", "\r" }
        select encoding.GetBytes(mark + text.ReplaceLineEndings(end));
}
