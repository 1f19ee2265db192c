using System.Text;

namespace BatchSolver.Lp;

/// <summary>Choices for reading a problem.</summary>
public sealed record ReadOptions
{
    /// <summary>Whether to read integer variables as continuous. Otherwise they are refused.</summary>
    public bool Relax { get; init; }

    /// <summary>The format, where it should not be recognised from the content.</summary>
    public ProblemFormat? Format { get; init; }

    /// <summary>The code page of a file that is not Unicode. Without it such a file is read as Windows-1252, with a warning.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>A limit on the size, packed and unpacked, below <see cref="ProblemLimits.FileBytes"/>.</summary>
    public long MaxBytes { get; init; } = ProblemLimits.FileBytes;

    /// <summary>Told, once for each kind and with file and line, of every form that solvers read in different ways.</summary>
    public Action<string>? OnWarning { get; init; }
}
