namespace SurrogateMads.Running;

/// <summary>The shell script of a job. It writes the files that <see cref="JobResult"/> reads.</summary>
internal static class JobScript
{
    public static string For(BlackboxCommand command, string input, string resultFolder)
    {
        string[] limit = command.Timeout is { } time
            ? ["timeout", "-s", "KILL", Numbers.Format(time.TotalSeconds)]
            : [];
        string[] words = [.. limit, command.Program, .. command.Arguments, input];
        string call = string.Join(' ', words.Select(Quoted)) + " </dev/null 3>&-",
            answer = Quoted(BlackboxCommand.OutputFileOf(input));
        call = command.WritesOutputFile ? $": >{answer} && {call} >&2 && cat {answer}" : $"exec {call}";

        // The summary appears by renaming, so it is never seen in part; its sizes show when the rest has arrived.
        return $$"""
            #!/bin/sh
            cd {{Quoted(resultFolder)}} || exit 1
            began=$(date +%s)
            {
              {
                (cd {{Quoted(Path.GetFullPath(command.WorkingFolder ?? "."))}} &&
                  {{call}})
                echo $? >status
              } 2>&1 >&3 | head -c {{Limits.FloodBytes}} >{{JobResult.ErrorsFile}}
            } 3>&1 | head -c {{Limits.FloodBytes}} >{{JobResult.OutputFile}}
            sizes="$(wc -c <{{JobResult.OutputFile}}) $(wc -c <{{JobResult.ErrorsFile}})"
            echo $(cat status) $(($(date +%s) - began)) $sizes >part
            mv part {{JobResult.SummaryFile}}

            """;
    }

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
