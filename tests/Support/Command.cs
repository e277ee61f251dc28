using System.Diagnostics;

namespace GridOps.Tests;

/// <summary>The real program, in a process of its own.</summary>
internal sealed class Command : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;
    private volatile string _printed = "";

    /// <param name="shell">Shell commands to run before it, in the same process.</param>
    public Command(string[] arguments, string shell = null)
    {
        string[] program = ["dotnet", Path.Combine(AppContext.BaseDirectory, "gridops.dll"), .. arguments];
        if (shell is not null)
            program = [Needs.Shell(), "-c", $"{shell}; exec \"$@\"", "bash", .. program];
        _process = Process.Start(
            new ProcessStartInfo(program[0], program[1..]) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        _output = Task.Run(ReadOutputAsync);
        _errors = _process.StandardError.ReadToEndAsync();
    }

    /// <summary>The first links that it prints.</summary>
    public async Task<string[]> LinksAsync(int count)
    {
        string[] Links() =>
            [.. _printed.Split('\n')[..^1].Where(line => line.Contains("/#")).Select(line => line.Trim().Split(' ')[^1])];
        await Wait.Until(() => Links().Length >= count || HasExited);
        return HasExited ? throw new InvalidOperationException(await _errors) : Links();
    }

    public bool HasExited => _process.HasExited;

    public TimeSpan ProcessorTime
    {
        get
        {
            _process.Refresh();
            return _process.TotalProcessorTime;
        }
    }

    public async Task<(int Exit, string Output, string Errors)> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return (_process.ExitCode, await _output, await _errors);
    }

    public void Signal(string name) => Process.Start(Needs.Shell(), ["-c", $"kill -{name} {_process.Id}"]).WaitForExit();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task<string> ReadOutputAsync()
    {
        var buffer = new char[4096];
        while (await _process.StandardOutput.ReadAsync(buffer) is > 0 and var count)
            _printed += new string(buffer, 0, count);
        return _printed;
    }
}
