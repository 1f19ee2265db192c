using System.Globalization;

namespace BatchSolver.Benchmarks;

/// <summary>Prints a suite's times as they come, and then how our methods stand to each peer.</summary>
internal sealed class RatioTable(Suite suite, IReadOnlyList<string> ours, bool byCpu)
{
    private const string FastestPeer = "fastest peer";

    /// <summary>Further peers show only where they are the fastest, and in the summary.</summary>
    private const int PeerColumns = 4;

    private readonly int _nameWidth = suite.Rows.Max(row => row.Name.Length) + 2;
    private readonly List<Timing> _timings = [];

    public void Add(IReadOnlyList<Timing> row)
    {
        Timing[] peers = [.. row.Where(timing => !ours.Contains(timing.Contestant))];
        Timing? fastest = peers.MinBy(timing => timing.Time(byCpu));
        Timing[] shown = [.. row.Take(ours.Count + PeerColumns)];
        if (_timings.Count == 0) PrintHeader(shown, peers.Length > 0);
        _timings.AddRange(row);
        if (fastest is not null && peers.Length > 1) _timings.Add(fastest with { Contestant = FastestPeer });

        Console.Write(row[0].Row.PadRight(_nameWidth));
        foreach (Timing timing in shown) Console.Write($" {Cell(timing)}".PadLeft(Width(timing.Contestant)));
        if (fastest is not null && ours.Count > 0)
            Console.Write($"  {Ratio(row[0].Time(byCpu), fastest.Time(byCpu))} {fastest.Variant}");
        Console.WriteLine();
    }

    public void PrintSummary()
    {
        Console.WriteLine(suite.ShiftSeconds > 0 ? $"Geometric means, shifted by {1000 * suite.ShiftSeconds} ms:" : "Geometric means:");
        string[] peers = [.. _timings.Select(timing => timing.Contestant).Distinct().Except(ours)];
        foreach (string method in ours)
        {
            int faults = _timings.Count(timing => timing.Contestant == method && timing.Fault.Length > 0);
            Console.WriteLine($"  {method}: {Milliseconds(Mean(method))} ms{(faults > 0 ? $", {faults} not solved" : "")}");
            foreach (string peer in peers)
                Console.WriteLine($"    {Ratio(Mean(method), Mean(peer))} {peer} ({Milliseconds(Mean(peer))} ms)");
        }

        if (ours.Count == 0) Array.ForEach(peers, peer => Console.WriteLine($"  {peer}: {Milliseconds(Mean(peer))} ms"));
        Console.WriteLine();
    }

    private void PrintHeader(IReadOnlyList<Timing> row, bool hasPeers)
    {
        Console.WriteLine($"{suite.Name}: {(byCpu ? "CPU" : "wall")} milliseconds (iterations)");
        Console.Write("".PadRight(_nameWidth));
        foreach (Timing timing in row) Console.Write(timing.Contestant.PadLeft(Width(timing.Contestant)));
        Console.WriteLine(hasPeers && ours.Count > 0 ? $"  {ours[0]} against the fastest peer" : "");
    }

    private double Mean(string contestant) =>
        Timing.GeometricMean(
            _timings.Where(timing => timing.Contestant == contestant).Select(timing => timing.Time(byCpu)), suite.ShiftSeconds);

    private string Cell(Timing timing) =>
        $"{Milliseconds(timing.Time(byCpu))} ({(timing.Fault.Length > 0 ? timing.Fault : $"{timing.Iterations:F0}")})";

    private static int Width(string contestant) => Math.Max(contestant.Length + 2, 16);

    private static string Ratio(double ours, double theirs) =>
        ours <= theirs ? $"{theirs / ours,6:F2}x faster than" : $"{ours / theirs,6:F2}x slower than";

    private static string Milliseconds(double seconds) => (1000 * seconds).ToString(
        seconds switch { >= 0.1 => "F0", >= 0.01 => "F1", >= 0.001 => "F2", >= 0.0001 => "F3", _ => "F4" }, CultureInfo.InvariantCulture);
}
