namespace BatchSolver.Lp.Formats;

/// <summary>Follows the set names of one section. The first set counts, and a line without a name continues the set before it.</summary>
internal sealed class MpsSets(string section, ReadLog log)
{
    private string? _first;
    private string _current = "";

    public bool Counts(ReadOnlySpan<char> name)
    {
        if (!name.IsEmpty && !name.Is(_current))
        {
            _current = log.Name(name);
            _first ??= _current;
            if (!name.Is(_first))
                log.Warn(section, $"the {section} set {ReadLog.Quote(name)} is ignored: only the first, {ReadLog.Quote(_first)}, is used");
        }

        return _first is null || _current.AsSpan().Is(_first);
    }
}
