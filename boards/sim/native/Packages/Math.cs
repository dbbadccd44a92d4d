namespace Wpccn.StandIns.Packages;

/// <summary>System.Math as stock ESP32 images have it: in single precision.</summary>
public static class Math
{
    public static double Abs(double value) => System.Math.Abs((float)value);

    public static int Abs(int value) => value < 0 ? -value : value;

    public static double Min(double val1, double val2) => System.Math.Min((float)val1, (float)val2);

    public static int Min(int val1, int val2) => val1 < val2 ? val1 : val2;

    public static double Max(double val1, double val2) => System.Math.Max((float)val1, (float)val2);

    public static int Max(int val1, int val2) => val1 > val2 ? val1 : val2;

    public static double Floor(double d) => System.Math.Floor((double)(float)d);

    public static double Ceiling(double d) => System.Math.Ceiling((double)(float)d);

    public static double Sqrt(double d) => (float)System.Math.Sqrt((float)d);

    public static double Exp(double d) => (float)System.Math.Exp((float)d);

    public static double Log(double d) => (float)System.Math.Log((float)d);

    public static double Log10(double d) => (float)System.Math.Log10((float)d);

    public static double Pow(double x, double y) => (float)System.Math.Pow((float)x, (float)y);
}
