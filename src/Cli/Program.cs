using GridOps.Cli;

var plain =
    Console.IsErrorRedirected
    || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
    || Environment.GetEnvironmentVariable("TERM") == "dumb";

// The runtime would send a known terminal an escape sequence, and Console.Error would follow the locale's encoding.
Environment.SetEnvironmentVariable("TERM", "dumb");
using var encoding = new ConsoleEncoding();
var output = NativeOutput.Detach();
var errors = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true };
return await Application.RunAsync(args, output, errors, interactive: !plain);
