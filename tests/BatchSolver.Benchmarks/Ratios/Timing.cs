using System.Globalization;

namespace BatchSolver.Benchmarks;

/// <summary>What one contestant took on one row: geometric means over the row's problems.</summary>
/// <param name="Contestant">A method as it was named, or a peer at its best settings.</param>
/// <param name="Variant">What really ran.</param>
/// <param name="Fault">Empty, or why some problem was not solved and verified.</param>
internal sealed record Timing(
    string Row, string Contestant, string Variant, double Seconds, double CpuSeconds, double Iterations, string Fault)
{
    private const string Header = "problem\tmethod\tsettings\tseconds\tcpu_seconds\titerations\tfault";

    public static void Save(string path, IEnumerable<Timing> timings) =>
        File.WriteAllLines(path, timings.Select(timing => timing.ToLine()).Prepend(Header));

    public static Timing[] Load(string path) => [.. File.ReadLines(path).Where(line => line != Header).Select(Parse)];

    public static double GeometricMean(IEnumerable<double> values, double shift = 0) =>
        Math.Exp(values.Average(value => Math.Log(value + shift))) - shift;

    public double Time(bool byCpu) => byCpu ? CpuSeconds : Seconds;

    private string ToLine() =>
        string.Create(
            CultureInfo.InvariantCulture, $"{Row}\t{Contestant}\t{Variant}\t{Seconds:G4}\t{CpuSeconds:G4}\t{Iterations:F0}\t{Fault}");

    private static Timing Parse(string line) =>
        line.Split('\t') is [var row, var contestant, var variant, var seconds, var cpu, var iterations, var fault]
        ? new Timing(row, contestant, variant, Number(seconds), Number(cpu), Number(iterations), fault)
        : throw new FormatException($"this is no line that --save wrote: {line}");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
