using System.Text;
using Zonal.Cli;

if (args is [("run" or "check") and var command, var pipeline, ..] && Environment.ProcessorCount > 1)
{
    new Thread(() => Zonal.Pipelines.Preloading.Load(pipeline, willRun: command == "run")) { IsBackground = true }.Start();
}

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// The command flushes this itself, so that it can report a failure to write.
var output = new StreamWriter(new StandardOutput(), utf8, bufferSize: 1 << 16);
using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}
return CommandLine.Run(
    args,
    new(output, errors, IsInteractive: !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb")
);
