using SurrogateMads.Running;
using static System.FormattableString;

namespace SurrogateMads.Cli;

/// <summary>The progress of one run in a pipe: a line for each gain that shows in the digits printed.</summary>
internal sealed class ProgressLines(Reporting reporting, TextWriter screen)
{
    private string? last;

    public void Write(RunProgress progress)
    {
        if (!reporting.Shows(progress))
            return;
        string quality = Wording.Quality(progress.State.Estimate?.Mean ?? progress.Trial, progress.State.Problem);
        bool isNews = quality != last || reporting.ShowsAll || reporting.ShowsUnsuccessful;
        last = quality;
        if (progress.IsReplayed || !isNews)
            return;
        double seconds = progress.Elapsed.TotalSeconds;
        screen.WriteLine(Invariant($"{progress.State.Evaluations,7} {seconds,9:F1} s  {quality}"));
    }
}
