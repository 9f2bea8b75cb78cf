using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SurrogateMads.Running;

/// <summary>The processes of one call on Unix: the first, its descendants, and those that inherited its mark.</summary>
/// <remarks>
/// A process tree misses a process whose parent has already gone, such as one that a script put in the background. On
/// Linux the mark in its environment finds it, unless it has left the session as a daemon does.
/// </remarks>
/// <param name="Mark">The value of <see cref="Variable"/>.</param>
/// <param name="Root">The first process; null if it ended before it could be looked up.</param>
internal sealed record ProcessFamily(string Mark, ProcessEntry? Root)
{
    public const string Variable = "SURROGATEMADS_CALL";

    /// <summary>Marks the processes that only pass the output on. They end by themselves, after its writers.</summary>
    public const string RelayVariable = "SURROGATEMADS_RELAY";

    private const int Kill = 9,
        Terminate = 15;

    /// <summary>Enough to hand a licence back, and within the 10 s that a container has before its own KILL.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>A process that waits for a dead file server survives KILL, and must not hang the run.</summary>
    private static readonly TimeSpan KillWait = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);

    public static string NewMark() => Guid.NewGuid().ToString("N");

    /// <summary>Sends TERM, and KILL to whatever is left after the grace.</summary>
    /// <param name="isUnderWay">Whether the program has yet to exit, which covers one that is just starting.</param>
    public async Task EndAsync(Func<bool> isUnderWay)
    {
        // Only once: what a handler starts in order to clean up must be allowed to run.
        List<ProcessEntry> members = Members([]);
        Signal(members, Terminate);
        var clock = Stopwatch.StartNew();
        while ((members.Count > 0 || isUnderWay()) && clock.Elapsed < Grace + KillWait)
        {
            if (clock.Elapsed >= Grace)
                Signal(members, Kill);
            await Task.Delay(PollPeriod).ConfigureAwait(false);
            members = Members(members);
        }
    }

    /// <summary>Parents come first, so that a script hears of the end before it sees its child fail.</summary>
    private List<ProcessEntry> Members(List<ProcessEntry> known)
    {
        List<ProcessEntry> all = ProcessEntry.All();
        string? session = (Root ?? ProcessEntry.Find(Environment.ProcessId))?.Session;
        HashSet<(int, string)> sure = [.. known.Append(Root).OfType<ProcessEntry>().Select(p => (p.Id, p.Birth))];
        List<ProcessEntry> found = all.FindAll(p =>
            sure.Contains((p.Id, p.Birth)) || (p.Session == session && p.Has(Variable, Mark))
        );
        ILookup<int, ProcessEntry> children = all.ToLookup(p => p.Parent);
        HashSet<int> ids = [.. found.Select(p => p.Id)];
        for (int k = 0; k < found.Count; k++)
            found.AddRange(children[found[k].Id].Where(child => ids.Add(child.Id)));

        List<ProcessEntry> ordered = found.FindAll(p => !ids.Contains(p.Parent));
        for (int k = 0; k < ordered.Count; k++)
            ordered.AddRange(children[ordered[k].Id]);
        return ordered.FindAll(p => !p.Has(RelayVariable, Mark));
    }

    // A failure means that the process has ended meanwhile, or belongs to another user.
    private static void Signal(List<ProcessEntry> members, int signal) =>
        members.ForEach(member => _ = Send(member.Id, signal));

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Send(int id, int signal);
}
