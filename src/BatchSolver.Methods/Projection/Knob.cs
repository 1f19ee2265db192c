namespace BatchSolver.Methods.Projection;

internal static class Knob
{
    public static readonly double A = Get("KA"), B = Get("KB"), C = Get("KC"), D = Get("KD"), E = Get("KE"), F = Get("KF"), G = Get("KG"), H = Get("KH"), I = Get("KI"), J = Get("KJ"), V = Get("KV");
    public static readonly long[] Count = new long[16];

    private static double Get(string name) => double.Parse(Environment.GetEnvironmentVariable(name) ?? "0", System.Globalization.CultureInfo.InvariantCulture);
}
