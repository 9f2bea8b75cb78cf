/// What a run found, as an engineer asks for it: the design, each constraint's margin, and why the run stopped.
module internal SurrogateMads.Plots.Answer

open System
open SurrogateMads
open SurrogateMads.Running
open SurrogateMads.Plots.Trials

/// A constraint binds if its margin is under this share of its size.
let private tight = 0.01

let private mostRows, frontRows = 50, 10

/// A table of the first rows, without its empty columns.
let private capped (titles: string list) (rows: string list list) =
    let shown = List.truncate mostRows rows

    let filled = [
        for k in 0 .. titles.Length - 1 do
            if shown |> List.exists (fun row -> row[k] <> "") then
                k
    ]

    let kept (cells: string list) = [ for k in filled -> cells[k] ]

    Html.titled (kept titles) (List.map kept shown)
    @ [
        if rows.Length > mostRows then
            Html.paragraph $"And {Words.whole (rows.Length - mostRows)} more."
    ]

let private variable (problem: Problem) (x: Point) (i: int) =
    let own = problem.Variables[i]
    let isNumber = problem.IsActive(i, x) && not own.IsCategorical
    let looksLike (bound: float) = Words.number bound = Words.number x[i]

    // Of two values, each is a bound.
    let hasInterior = isNumber && own.Upper - own.Lower > own.Granularity

    let remarks = [
        if not (problem.IsActive(i, x)) then
            "inactive"
        elif own.IsFixed then
            "fixed"
        elif hasInterior && looksLike own.Lower then
            "at its lower bound"
        elif hasInterior && looksLike own.Upper then
            "at its upper bound"
    ]

    let range =
        if not own.Labels.IsEmpty then
            Words.shortened 40 (String.Join(", ", own.Labels))
        else
            $"{Words.number own.Lower} to {Words.number own.Upper}".Replace("Infinity", "∞")
            + (if problem.IsLogarithmic i then ", log scale" else "")

    let inFull =
        if isNumber && float (Words.number x[i]) <> x[i] then
            Words.exact x[i]
        else
            ""

    [
        problem.NameOf i
        valueText problem x i
        range
        inFull
        String.concat "" remarks
    ]

let private limit (output: Output) =
    if Double.IsInfinity output.Lower then
        $"≤ {Words.number output.Upper}"
    elif Double.IsInfinity output.Upper then
        $"≥ {Words.number output.Lower}"
    else
        $"{Words.rounded 9 output.Lower} to {Words.rounded 9 output.Upper}"

let private constraintRow (value: OutputValue, share: float) = [
    value.Name
    Words.number value.Value
    limit value.Output
    Words.rough value.Margin.Value
    if value.Margin.Value < 0.0 then "violated"
    elif share <= tight then "binds"
    else ""
]

let private certainty (state: State) =
    match state.Estimate with
    | NonNull estimate ->
        $""" Its objective is the mean of {Words.counted estimate.Draws "draw"}, """
        + $"with standard error {Words.rough estimate.StandardError}."
    | _ when state.Problem.IsNoisy ->
        " The problem is noisy, and this point was chosen for looking good: expect its true value to be worse."
    | _ -> ""

let private ofPoint (state: State) (trial: Trial) =
    let problem, values = state.Problem, outputsOf state.Problem trial

    let others = [
        for j in notableOutputs state trial do
            if values[j].Output.Kind = OutputKind.Extra then
                values[j]
    ]

    let objectives = [
        for value in List.filter isObjective values ->
            $"{value.Name} = {Words.number value.Value}"
            + (if value.Output.IsMaximized then " (maximised)" else "")
    ]

    [
        Html.headline (
            if trial.IsFeasible then
                Words.listed objectives
            else
                "No feasible point was found"
        )
        Html.paragraph (
            (if trial.IsFeasible then
                 "The best feasible point"
             else
                 $"The least infeasible has {Words.listed objectives}, and")
            + $" is evaluation {Words.whole (numberOf trial)} of {Words.whole state.History.Count}.{certainty state}"
        )
        yield!
            capped
                [ "Variable"; "Value"; "Range"; "In full"; "" ]
                (List.init problem.Dimension (variable problem trial.X))
        yield!
            capped [ "Constraint"; "Value"; "Limit"; "Margin"; "" ] (List.map constraintRow (constraintsAt state trial))
        yield! capped [ "Output"; "Value" ] [ for value in others -> [ value.Name; Words.number value.Value ] ]
    ]

let private ofFront (state: State) =
    let problem, trials =
        state.Problem, List.ofSeq (Result(state).ThinnedFront frontRows)

    let objectives trial =
        outputsOf problem trial |> List.filter isObjective

    let variables = List.ofSeq (Seq.truncate 12 problem.Free)
    let hasConstraints = problem.ResponseCount > 1

    let binding (trial: Trial) =
        String.Join(
            ", ",
            [
                for value, share in constraintsAt state trial do
                    if share <= tight then
                        value.Name
            ]
        )

    [
        Html.headline $"""A Pareto front of {Words.counted state.Front.Length "point"}"""
        if trials.Length < state.Front.Length then
            Html.paragraph $"These {trials.Length} are spread along it."
        yield!
            Html.titled [
                "#"
                for value in objectives trials.Head do
                    value.Name + (if value.Output.IsMaximized then " (maximised)" else "")
                yield! List.map problem.NameOf variables
                if hasConstraints then
                    "Binds"
            ] [
                for trial in trials ->
                    [
                        string (numberOf trial)
                        for value in objectives trial do
                            Words.number value.Value
                        yield! List.map (valueText problem trial.X) variables
                        if hasConstraints then
                            binding trial
                    ]
            ]
    ]

/// The best point, the front, or that there is neither.
let ofState (state: State) =
    match state.Barrier.Closest with
    | null -> [ Html.headline "No evaluation has succeeded" ]
    | _ when state.Front.Length > 1 -> ofFront state
    | closest -> ofPoint state (Seq.tryHead state.Front |> Option.defaultValue closest)

/// A journal keeps the kind of the reason, and not its sentence.
let private ending (kind: StopKind) =
    match kind with
    | StopKind.Evaluations -> "The run stopped because its budget of evaluations was spent."
    | StopKind.Iterations -> "The run stopped at its limit on iterations."
    | StopKind.Time -> "The run stopped at its time limit."
    | StopKind.FrameSize -> "The run stopped because its steps had become as small as was asked, or as doubles allow."
    | StopKind.Target -> "The run stopped because it had met its target."
    | StopKind.Stall -> "The run stopped because too many evaluations in a row had brought no gain."
    | StopKind.Exhausted -> "The run stopped because it had no new point to try."
    | StopKind.NoWorkingPoint -> "The run stopped because every evaluation had failed."
    | StopKind.Cancelled -> "The run was cancelled."
    | StopKind.Outage -> "The run stopped at an outage: a point that had worked failed too."
    | _ -> "The run has stopped."

let whyStopped (record: RunRecord) =
    // The state of a journal has not been run, so a reason of its own would be none of the run's.
    let isOwn = not (Timeline.hasTimes record)

    match record.State.StopReason, Option.ofNullable record.End with
    | NonNull reason, Some kind when isOwn && reason.Kind = kind -> reason.Message
    | _, Some kind -> ending kind
    | _, None when isOwn -> "The run has not ended."
    | _, None -> "The run has not ended: it is still going on, or it was killed."
