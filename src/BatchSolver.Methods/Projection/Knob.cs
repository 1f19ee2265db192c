namespace BatchSolver.Methods.Projection;

internal static class Knob
{
    public static readonly long[] Count = new long[16];
    public static readonly double[] K = new double[26];

    public static double A => K[0];
    public static double B => K[1];
    public static double C => K[2];
    public static double D => K[3];
    public static double E => K[4];
    public static double F => K[5];
    public static double G => K[6];
    public static double H => K[7];
    public static double I => K[8];
    public static double J => K[9];
    public static double L => K[11];
    public static double M => K[12];
    public static double N => K[13];
    public static double O => K[14];
    public static double P => K[15];
    public static double Q => K[16];
    public static double R => K[17];
    public static double S => K[18];
    public static double T => K[19];
    public static double U => K[20];
    public static double V => K[21];
    public static double W => K[22];
}
