namespace GridOps;

/// <summary>The input is sound, but the commitment or the dispatch found no solution. The message says why.</summary>
public sealed class NoSolutionException : Exception
{
    internal NoSolutionException(Exception cause)
        : base(cause.Message, cause) { }
}
