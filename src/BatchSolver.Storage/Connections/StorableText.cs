using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace BatchSolver.Storage.Connections;

internal static class StorableText
{
    /// <summary>The text with what PostgreSQL refuses replaced: NUL, and halves of surrogate pairs.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Of(string? text)
    {
        if (text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')) text = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text!));
        return text?.Replace('\0', '\uFFFD');
    }
}
