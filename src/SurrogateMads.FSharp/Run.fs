namespace SurrogateMads.FSharp

open System
open System.Diagnostics
open System.Threading
open System.Threading.Tasks
open SurrogateMads
open SurrogateMads.Running

/// How a run is carried out, as in `RunOptions`. Every observer is called; of other settings of a kind, the last holds.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Run =
    /// This many calls at once.
    | Workers of int
    /// The workers wait for each other, so that the run is reproducible from its seed.
    | Synchronous
    /// Up to this many points in a call, for an evaluator that takes several.
    | BlockSize of int
    /// A point that fails is tried again this often.
    | Retries of int
    /// No call starts after this time.
    | MaxTime of TimeSpan
    /// In an outage the run checks this often whether it can go on, and does not stop.
    | OutageWait of TimeSpan
    /// Writes each evaluation to this file. An older journal there is kept under another name.
    | Journal of string
    /// Goes on with the journal in this file, and repeats none of its evaluations. If there is none, it begins one.
    | Resume of string
    /// Sees each evaluation, one at a time.
    | Observe of (RunProgress -> unit)
    /// Sees the state up to four times a second, and the last state: for a display.
    | Watch of (State -> unit)

/// Carries out a list of settings.
module internal Settings =
    let private betweenShows = TimeSpan.FromSeconds 0.25

    let private throttled (show: State -> unit) =
        let sinceShown = Stopwatch()

        fun (progress: RunProgress) ->
            if not sinceShown.IsRunning || sinceShown.Elapsed > betweenShows then
                show progress.State
                sinceShown.Restart()

    let private journalOf (command: BlackboxCommand option) (state: State) (setting: Run) : Journal option =
        match setting, command with
        | Run.Journal path, None -> Some(Journal.Create(path, state))
        | Run.Journal path, Some command -> Some(Journal.Create(path, state, command))
        | Run.Resume path, None -> Some(Journal.Resume(path, state))
        | Run.Resume path, Some command -> Some(Journal.Resume(path, state, command))
        | _ -> None

    let private options (settings: Run list) (journal: Journal | null) =
        let mutable workers, block, retries, isSynchronous = 1, 1, 0, false
        let mutable time, wait = Nullable(), Nullable()
        let observers = ResizeArray()

        for setting in settings do
            match setting with
            | Run.Workers count -> workers <- count
            | Run.Synchronous -> isSynchronous <- true
            | Run.BlockSize size -> block <- size
            | Run.Retries count -> retries <- count
            | Run.MaxTime limit -> time <- Nullable limit
            | Run.OutageWait pause -> wait <- Nullable pause
            | Run.Observe observe -> observers.Add observe
            | Run.Watch show -> observers.Add(throttled show)
            | Run.Journal _
            | Run.Resume _ -> ()

        RunOptions(
            Workers = workers,
            IsSynchronous = isSynchronous,
            BlockSize = block,
            Retries = retries,
            MaxTime = time,
            OutageWait = wait,
            Journal = journal,
            Observer = Action<RunProgress>(fun progress -> observers.ForEach(fun observe -> observe progress))
        )

    /// The task owns the journal, so that a cancelled run has written its last line before the file closes.
    let run (settings: Run list) command (evaluator: IEvaluator) (state: State) (cancellation: CancellationToken) =
        // A bad setting must be refused before an older journal is moved.
        options settings null |> ignore

        backgroundTask {
            use journal =
                settings |> List.rev |> List.tryPick (journalOf command state) |> Option.toObj

            let! result =
                Runner.RunAsync(state, evaluator, options settings journal, cancellation)

            for setting in settings do
                match setting with
                | Run.Watch show -> show result.State
                | _ -> ()

            return result.State
        }

    let cancellable (start: CancellationToken -> Task<State>) : Async<State> =
        async {
            let! cancellation = Async.CancellationToken
            return! Async.AwaitTask(start cancellation)
        }
