namespace BatchSolver.Peers;

/// <summary>
/// A model without the two oddities that peers mishandle. Rows with no bounds are dropped, since with them HiGHS's interior point
/// calls a wrong point optimal; and a model with no variables gets one fixed at zero, since PDLP and HiGHS do not solve it otherwise.
/// </summary>
internal sealed class TidiedModel
{
    private readonly PeerModel _original;
    private readonly int[] _keptRows;

    public TidiedModel(PeerModel model)
    {
        _original = model;
        _keptRows = [.. Enumerable.Range(0, model.RowCount)
            .Where(i => model.RowLower[i] != double.NegativeInfinity || model.RowUpper[i] != double.PositiveInfinity)];
        if (model.ColumnCount == 0) model = model with { Cost = [0], ColumnLower = [0], ColumnUpper = [0], Starts = [0, 0] };
        Model = _keptRows.Length == model.RowCount ? model : WithKeptRows(model);
    }

    public PeerModel Model { get; }

    public PeerReply MapBack(PeerReply reply) => reply with
    {
        Values = OnOriginalColumns(reply.Values),
        UnboundedRay = OnOriginalColumns(reply.UnboundedRay),
        Duals = OnOriginalRows(reply.Duals),
        FarkasRay = OnOriginalRows(reply.FarkasRay),
    };

    private PeerModel WithKeptRows(PeerModel model)
    {
        var newRow = new int[model.RowCount];
        Array.Fill(newRow, -1);
        for (int i = 0; i < _keptRows.Length; i++) newRow[_keptRows[i]] = i;

        var tidied = model with
        {
            RowLower = Array.ConvertAll(_keptRows, i => model.RowLower[i]),
            RowUpper = Array.ConvertAll(_keptRows, i => model.RowUpper[i]),
            Starts = new int[model.ColumnCount + 1],
            Rows = new int[model.NonzeroCount],
            Entries = new double[model.NonzeroCount],
        };
        for (int j = 0, count = 0; j < model.ColumnCount; tidied.Starts[++j] = count)
        {
            for (int k = model.Starts[j]; k < model.Starts[j + 1]; k++)
            {
                if (newRow[model.Rows[k]] >= 0) (tidied.Rows[count], tidied.Entries[count++]) = (newRow[model.Rows[k]], model.Entries[k]);
            }
        }

        return tidied;
    }

    private double[] OnOriginalColumns(double[] numbers) => _original.ColumnCount == 0 ? [] : numbers;

    private double[] OnOriginalRows(double[] multipliers)
    {
        if (multipliers.Length != _keptRows.Length) return [];
        var all = new double[_original.RowCount];
        for (int i = 0; i < _keptRows.Length; i++) all[_keptRows[i]] = multipliers[i];
        return all;
    }
}
