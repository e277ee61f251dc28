using GridOps.Cli;

var output = NativeOutput.Detach();
return await Application.RunAsync(args, output, Console.Error, interactive: !Console.IsErrorRedirected);
