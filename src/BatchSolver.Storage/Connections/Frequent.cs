namespace BatchSolver.Storage.Connections;

/// <summary>
/// A statement that a connection plans only once. Planning a step of the protocol costs several times as much as
/// running it. It must have only a few texts, and a plan that suits any values and any size of the results.
/// </summary>
internal sealed class Frequent(FormattableString statement) : FormattableString
{
    public override string Format => statement.Format;

    public override int ArgumentCount => statement.ArgumentCount;

    public override object? GetArgument(int index) => statement.GetArgument(index);

    public override object?[] GetArguments() => statement.GetArguments();

    public override string ToString(IFormatProvider? formatProvider) => statement.ToString(formatProvider);
}
