using System.Text;

namespace GridOps.Cli;

/// <summary>Output is UTF-8, which a Windows console must be told. Its own code page is put back at the end.</summary>
internal sealed class ConsoleEncoding : IDisposable
{
    private readonly Encoding? _before;

    public ConsoleEncoding()
    {
        if (!OperatingSystem.IsWindows())
            return;
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var before = Console.OutputEncoding;
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            _before = before;
        }
        catch (IOException)
        {
            // A service has no console.
        }
    }

    public void Dispose()
    {
        if (_before is not null)
            Console.OutputEncoding = _before;
    }
}
