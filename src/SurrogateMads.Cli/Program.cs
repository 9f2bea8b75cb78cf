using SurrogateMads.Cli;

bool isLive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return await Tool.RunAsync(args, new(Console.Out, Console.Error, isLive));
