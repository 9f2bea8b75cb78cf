namespace SurrogateMads.Plots

open Plotly.NET
open SurrogateMads.Plots.Figure
open SurrogateMads.Studies

/// Charts that compare solvers. The tolerance is one of `Scoring.Tolerances`.
[<RequireQualifiedAccess>]
module ProfilePlot =
    let private profiles
        (title: string)
        (across: LayoutObjects.LinearAxis)
        (tolerance: float)
        (curves: (string * (float * float) list) seq)
        =
        let solved =
            "Runs solved to "
            + tolerance.ToString("0e0", System.Globalization.CultureInfo.InvariantCulture)

        [ for k, (name, points) in Seq.indexed curves -> line k "hv" name [] points ]
        |> chart (heading title [ "Higher is better." ]) [
            "xaxis" => across
            "yaxis" => axis solved [ "range" => [ 0.0; 1.02 ]; "tickformat" => ".0%" ]
            "showlegend" => true
        ]

    /// The share of runs solved within a number of evaluations (Moré and Wild, 2009).
    let data (tolerance: float) (solvers: Scorecard seq) : GenericChart =
        // Some experiments run far beyond the usual budget.
        let horizon =
            solvers
            |> Seq.collect _.Scores
            |> Seq.collect (fun score ->
                score.Hits
                |> Seq.choose Option.ofNullable
                |> Seq.map (fun hit -> float hit / float (score.Dimension + 1)))
            |> Seq.fold max (float Scoring.Groups)

        [
            for solver in solvers ->
                solver.Solver,
                [
                    for groups in grid 101 (0.0, ceil horizon) -> groups, solver.DataProfile(tolerance, groups)
                ]
        ]
        |> profiles "Data profile: runs solved within a budget" (axis "Groups of n + 1 evaluations" []) tolerance

    /// The share of runs solved within a multiple of the best solver's evaluations (Dolan and Moré, 2002).
    let performance (tolerance: float) (solvers: Scorecard seq) : GenericChart =
        [
            for profile in PerformanceProfile.Compare(solvers, tolerance) ->
                profile.Solver, [ for power in grid 121 (0.0, 6.0) -> 2.0 ** power, profile.At(2.0 ** power) ]
        ]
        |> profiles
            "Performance profile: runs solved, against the best solver"
            (axis "Evaluations, as a multiple of the fewest" [
                "type" => "log"
                "tickvals" => [ for k in 0..6 -> pown 2 k ]
            ])
            tolerance

    /// The share of runs solved within a time, if each evaluation took these seconds on top of its run's mean overhead.
    let time (tolerance: float) (secondsEach: float) (benchmarks: Benchmark seq) : GenericChart =
        let level = Scoring.Tolerances.IndexOf tolerance

        if level < 0 then
            invalidArg (nameof tolerance) $"The tolerance {tolerance} is not one of Scoring.Tolerances."

        let curve (benchmark: Benchmark) =
            benchmark.Runs
            |> Seq.choose (fun run ->
                run.Score.Hits[level]
                |> Option.ofNullable
                |> Option.map (fun hit -> float hit * (secondsEach + run.Seconds / float run.Evaluations)))
            |> Seq.sort
            |> Seq.mapi (fun k seconds -> seconds, float (k + 1) / float benchmark.Runs.Length)
            |> List.ofSeq

        let curves = [ for benchmark in benchmarks -> benchmark.Scorecard.Solver, curve benchmark ]
        let seconds = Scale.logarithmic "Seconds" (curves |> Seq.collect snd |> Seq.map fst)
        profiles "Runs solved within a time" (Scale.axis 8 seconds []) tolerance curves
