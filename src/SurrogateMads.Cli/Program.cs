using SurrogateMads.Cli;

bool isLive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
using var interruption = new Interruption();
return await Tool.RunAsync(
    args,
    new(Console.Out, Console.Error, isLive) { Hangup = interruption.Hangup },
    interruption.Token
);
