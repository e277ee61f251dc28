using System.Runtime.InteropServices;

namespace GridOps.Optimization.Highs;

/// <summary>
/// The C interface of the HiGHS library that Google.OrTools ships. The OR-Tools wrapper around it returns wrong duals, loses
/// the incumbent at a time limit and keeps no basis, so it is called directly.
/// </summary>
internal static unsafe partial class HighsApi
{
    public const int Error = -1,
        RowWise = 2,
        Minimise = 1,
        FeasibleSolution = 2;
    public const int SimplexInterrupt = 1,
        InteriorPointInterrupt = 2,
        MipImproved = 4,
        MipInterrupt = 6;
    public const int Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        ObjectiveBound = 11,
        ObjectiveTarget = 12,
        TimeLimit = 13,
        IterationLimit = 14;
    public const int SolutionLimit = 16,
        Interrupted = 17;

    private const string Library = "highs";

    static HighsApi() =>
        NativeLibrary.SetDllImportResolver(
            typeof(HighsApi).Assembly,
            (name, assembly, path) =>
                name != Library || OperatingSystem.IsWindows()
                    ? 0
                    : NativeLibrary.Load(OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, path)
        );

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_zeroAllClocks")]
    public static partial int ZeroClocks(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int Pass(
        nint highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        ReadOnlySpan<double> cost,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> rowLower,
        ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> start,
        ReadOnlySpan<int> index,
        ReadOnlySpan<double> value,
        ReadOnlySpan<int> integrality
    );

    [LibraryImport(Library, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        nint highs,
        int count,
        ReadOnlySpan<double> cost,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int entries,
        nint start,
        nint index,
        nint value
    );

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint highs,
        int count,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int entries,
        ReadOnlySpan<int> start,
        ReadOnlySpan<int> index,
        ReadOnlySpan<double> value
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int ChangeBounds(
        nint highs,
        int first,
        int last,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeCosts(nint highs, int first, int last, ReadOnlySpan<double> cost);

    [LibraryImport(Library, EntryPoint = "Highs_changeObjectiveOffset")]
    public static partial int ChangeOffset(nint highs, double offset);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double Objective(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        Span<double> values,
        nint reducedCosts,
        nint activities,
        Span<double> duals
    );

    [LibraryImport(Library, EntryPoint = "Highs_setSparseSolution")]
    public static partial int SetStart(nint highs, int count, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(nint highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(nint highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Set(nint highs, string option, [MarshalAs(UnmanagedType.I4)] bool value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Set(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Set(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Set(nint highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInteger(nint highs, string info, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetDouble(nint highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        nint highs,
        delegate* unmanaged<int, nint, CallbackData*, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int kind);

    /// <summary>The fields of HighsCallbackDataOut that are read.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct CallbackData
    {
        [FieldOffset(40)]
        public double Objective;

        [FieldOffset(56)]
        public long Iterations;

        [FieldOffset(64)]
        public double PrimalBound;

        [FieldOffset(72)]
        public double DualBound;

        [FieldOffset(88)]
        public double* Values;
    }
}
