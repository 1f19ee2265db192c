namespace BatchSolver.Lp;

/// <summary>Finds the name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>"did you mean 'x'? Choose from x, y", or only the choices where none is near.</summary>
    public static string Advise(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string choices = string.Join(", ", names);
        return Nearest(typed, names) is { } nearest ? $"did you mean '{nearest}'? Choose from {choices}" : $"choose from {choices}";
    }

    /// <summary>The name that is fewest edits away, if a slip of the hand could explain them; else one that begins the same way.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        int allowed = Math.Clamp((typed.Length + 1) / 3, 1, 3);
        return names.Where(name => Math.Abs(name.Length - typed.Length) <= allowed && Edits(typed, name) <= allowed)
            .MinBy(name => Edits(typed, name))
            ?? names.FirstOrDefault(name => typed.Length > 2 && name.StartsWith(typed, StringComparison.OrdinalIgnoreCase));
    }

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Edits(string from, string to)
    {
        (from, to) = (from.ToUpperInvariant(), to.ToUpperInvariant());
        var edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[from.Length, to.Length];
    }
}
