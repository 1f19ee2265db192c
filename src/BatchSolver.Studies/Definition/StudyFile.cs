using BatchSolver.Methods;
using BatchSolver.Studies.Definition.Reading;
using BatchSolver.Studies.Definition.Syntax;

namespace BatchSolver.Studies.Definition;

/// <summary>Reads and checks studies written in YAML or JSON.</summary>
public static class StudyFile
{
    /// <summary>Reads a study and the files that it names, which are found from its folder. A path of <c>-</c> is standard input.</summary>
    /// <exception cref="StudyFormatException">The study has mistakes, or cannot be read.</exception>
    public static ParsedStudy Read(string path, MethodCatalog catalog)
    {
        bool piped = path == "-";
        string file = piped ? "standard input" : path;
        byte[] document = BoundedFile.Read(path, StudyLimits.DocumentBytes, out string? failure)
            ?? throw new StudyFormatException(file, 0, failure!);
        var log = new StudyLog(file);
        var reader = new StudyReader(catalog, log, folder: Path.GetDirectoryName(path) ?? "", uploads: []);
        return reader.Read(Document.Parse(document, log), defaultName: piped ? "study" : Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Reads a study that came from the queue, the API or a form. No path is ever opened.</summary>
    /// <param name="document">YAML or JSON.</param>
    /// <param name="catalog">The methods that it may name.</param>
    /// <param name="name">What stands for the document in messages.</param>
    /// <param name="uploads">Problem files that came with it, and that join its problems.</param>
    /// <exception cref="StudyFormatException">The study has mistakes.</exception>
    public static ParsedStudy Parse(
        ReadOnlyMemory<byte> document, MethodCatalog catalog, string name = "study", IReadOnlyList<ProblemContent>? uploads = null)
    {
        var log = new StudyLog(name);
        return new StudyReader(catalog, log, folder: null, uploads ?? []).Read(Document.Parse(document, log), defaultName: "study");
    }
}
