using System.Diagnostics;

namespace GridOps.Tests;

/// <summary>The real program, in a process of its own.</summary>
internal sealed class Command : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    /// <param name="shell">Shell commands to run before it, in the same process.</param>
    public Command(string[] arguments, string shell = null)
    {
        string[] program = ["dotnet", Path.Combine(AppContext.BaseDirectory, "gridops.dll"), .. arguments];
        if (shell is not null)
            program = ["bash", "-c", $"{shell}; exec \"$@\"", "bash", .. program];
        _process = Process.Start(
            new ProcessStartInfo(program[0], program[1..]) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        (_output, _errors) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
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

    public void Signal(string name) => Process.Start("bash", ["-c", $"kill -{name} {_process.Id}"]).WaitForExit();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
