using System.Text.Json;
using BatchSolver.Lp.Building;

namespace BatchSolver.Lp.Formats;

/// <summary>The JSON form's matrix: an array of full rows, or three arrays that give each entry's row, column and value.</summary>
internal sealed class JsonMatrix(ReadLog log)
{
    private static readonly string[] Keys = ["rows", "columns", "values"];

    private JsonList<int> _rows = new("matrix.rows", 0, []), _columns = new("matrix.columns", 0, []);
    private JsonList<double> _values = new("matrix.values", 0, []);
    private (int Rows, int Columns)? _denseSize;
    private int _line;

    public bool IsGiven => _line > 0;

    /// <summary>The rows that the matrix shows, where nothing else says how many there are.</summary>
    public int RowCount => _denseSize?.Rows ?? (_rows.Items.DefaultIfEmpty(-1).Max() + 1);

    public void Read(ref JsonCursor json)
    {
        _line = log.Line;
        if (json.Kind == JsonTokenType.StartArray)
        {
            ReadDense(ref json);
            return;
        }

        json.Expect(JsonTokenType.StartObject, "matrix must be an array of rows, or an object with the arrays rows, columns and values");
        var seen = new HashSet<string>();
        while (json.NextKey(Keys, seen) is { } key)
        {
            if (key == "rows") _rows = JsonList.Positions(ref json, _rows.Path, ProblemLimits.Rows, log);
            else if (key == "columns") _columns = JsonList.Positions(ref json, _columns.Path, ProblemLimits.Columns, log);
            else _values = JsonList.Coefficients(ref json, _values.Path, ProblemLimits.Nonzeros, log);
        }
    }

    public void AddTo(ProblemDraft draft)
    {
        log.Line = _line;
        if (_denseSize is var (rows, columns) && (rows != draft.Rows.Count || (rows > 0 && columns != draft.Columns.Count)))
            throw log.Error($"matrix is {rows} by {columns}, for {draft.Rows.Count} rows and {draft.Columns.Count} variables");
        if (_rows.Count != _values.Count || _columns.Count != _values.Count)
        {
            throw log.Error(
                $"matrix has {_rows.Count} rows, {_columns.Count} columns and {_values.Count} values; each entry needs one of each");
        }

        for (int k = 0; k < _values.Items.Count; k++)
            draft.NewEntry(Within(_rows, k, draft.Rows.Count), Within(_columns, k, draft.Columns.Count), _values[k], log);
    }

    private int Within(JsonList<int> positions, int entry, int count) =>
        positions[entry] < count
            ? positions[entry]
            : throw log.ErrorAt(
                positions.Line, $"{positions.Path} holds {positions[entry]}, but there are {count} and they are numbered from 0");

    private void ReadDense(ref JsonCursor json)
    {
        int row = 0, width = 0;
        for (; json.NextElement(); row++)
        {
            List<double> values = JsonList.Coefficients(ref json, "a row of matrix", ProblemLimits.Columns, log).Items;
            if (row > 0 && values.Count != width)
                throw log.Error($"this row of matrix has {values.Count} elements, and the first has {width}");
            if (row == ProblemLimits.Rows || _values.Items.Count > ProblemLimits.Nonzeros)
                throw log.Error($"matrix has more than the limit of {ProblemLimits.Rows:N0} rows or {ProblemLimits.Nonzeros:N0} nonzeros");

            width = values.Count;
            for (int j = 0; j < width; j++)
            {
                if (values[j] == 0) continue;
                _rows.Items.Add(row);
                _columns.Items.Add(j);
                _values.Items.Add(values[j]);
            }
        }

        _denseSize = (row, width);
    }
}
