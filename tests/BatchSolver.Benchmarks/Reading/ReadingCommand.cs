using System.CommandLine;
using System.Diagnostics;
using System.IO.Compression;
using BatchSolver.Lp;

namespace BatchSolver.Benchmarks;

/// <summary>The readers' speed beside HiGHS's, and how their cost grows.</summary>
internal static class ReadingCommand
{
    private const int LargestFiles = 6, Rounds = 15, EntriesPerColumn = 10;

    public static Command Create()
    {
        var growth = new Option<bool>("--growth") { Description = "Read generated problems of up to 10 million nonzeros instead." };
        Option<string> data = DataFolder.CreateOption();
        var command = new Command("reading", "Time the MPS reader beside HiGHS's on the largest Netlib files.") { growth, data };
        command.SetAction(parsed =>
        {
            DirectoryInfo scratch = Directory.CreateTempSubdirectory();
            try
            {
                if (parsed.GetValue(growth)) MeasureGrowth(scratch.FullName);
                else CompareWithHighs(parsed.GetRequiredValue(data), Path.Combine(scratch.FullName, "unpacked.mps"));
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void CompareWithHighs(string data, string unpacked)
    {
        using var highs = new HighsReader();
        Console.WriteLine($"{"file",-24}{"nonzeros",10}{"ours ms",10}{"HiGHS ms",10}{"HiGHS/ours",12}");
        foreach (Testing.KnownAnswer known in Testing.KnownAnswer.ReadAll(data).OrderByDescending(known => known.Nonzeros).Take(LargestFiles))
        {
            using (var packed = new GZipStream(File.OpenRead(Path.Combine(data, known.File)), CompressionMode.Decompress))
            using (FileStream plain = File.Create(unpacked)) packed.CopyTo(plain);

            (double Ours, double Theirs)[] rounds =
                [.. Enumerable.Range(0, Rounds).Select(_ => (Seconds(() => ProblemFile.Read(unpacked)), Seconds(() => highs.Read(unpacked))))];
            (double ours, double theirs) = (Median(rounds.Select(round => round.Ours)), Median(rounds.Select(round => round.Theirs)));
            Console.WriteLine($"{known.Name,-24}{known.Nonzeros,10}{ours * 1e3,10:0.0}{theirs * 1e3,10:0.0}{theirs / ours,12:0.0}");
        }
    }

    private static void MeasureGrowth(string folder)
    {
        Console.WriteLine($"{"format",-8}{"nonzeros",10}{"file MB",10}{"seconds",10}{"ns/nonzero",12}{"allocated B/nonzero",22}");
        for (int columns = 10_000; columns <= 1_000_000; columns *= 10)
        {
            int rows = columns / 2;
            LinearProgram problem =
                ProblemRecipe.Parse($"planted:variables={columns},constraints={rows},density={(double)EntriesPerColumn / rows}").Generate();
            foreach (ProblemFormat format in Enum.GetValues<ProblemFormat>())
            {
                string path = Path.Combine(folder, $"planted.{format}");
                ProblemFile.Write(problem, path);
                long before = GC.GetAllocatedBytesForCurrentThread();
                double seconds = Seconds(() => ProblemFile.Read(path)), count = problem.NonzeroCount;
                double allocated = (GC.GetAllocatedBytesForCurrentThread() - before) / count, megabytes = new FileInfo(path).Length / 1e6;
                Console.WriteLine($"{format,-8}{count,10}{megabytes,10:0}{seconds,10:0.00}{seconds * 1e9 / count,12:0}{allocated,22:0}");
            }
        }
    }

    private static double Seconds(Action read)
    {
        long start = Stopwatch.GetTimestamp();
        read();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static double Median(IEnumerable<double> times) => times.Order().ElementAt(Rounds / 2);
}
