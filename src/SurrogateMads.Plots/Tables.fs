namespace SurrogateMads.Plots

open System.Globalization
open Giraffe.ViewEngine
open SurrogateMads

/// Short HTML tables, in which every name and message is escaped.
[<RequireQualifiedAccess>]
module Tables =
    let private number (value: float) =
        value.ToString("G8", CultureInfo.InvariantCulture)

    let private vector (values: float seq) =
        let shown = values |> Seq.truncate 20 |> Seq.map number |> String.concat ", "
        if Seq.length values > 20 then shown + ", …" else shown

    let internal pairs (rows: (string * string) seq) : string =
        table [] [
            for name, value in rows ->
                tr [] [
                    th [ _style "text-align:left" ] [ str name ]
                    td [ _style "text-align:left" ] [ str value ]
                ]
        ]
        |> RenderView.AsString.htmlNode

    let internal outcome (state: State) : (string * string) list =
        let result = Result state

        [
            match result.Best, result.Closest with
            | NonNull _, _ when state.Problem.HasSeveralObjectives -> "Pareto front", $"{result.Front.Length} points"
            | NonNull best, _ ->
                let isDraw = state.Problem.IsNoisy && isNull state.Estimate
                (if isDraw then "Luckiest single draw" else "Best objective"), number best.Objective

                yield!
                    best.X
                    |> Seq.truncate 50
                    |> Seq.mapi (fun i x -> state.Problem.NameOf i, x.ToString("R", CultureInfo.InvariantCulture))
            | _, NonNull closest ->
                "Best objective", "No feasible point"
                "Least violation", number (closest.Violation + closest.ExtremeViolation)
            | _ -> "Best objective", "No evaluation has succeeded"
        ]

    /// Where a run stands: its best point, why it stopped, and what each part has spent and gained.
    let ofState (state: State) : string =
        pairs [
            yield! outcome state
            "Strategy", state.Strategy.Name
            "Evaluations", string state.Evaluations
            "Iteration", string state.Iteration
            "Frame", vector state.Mesh.FrameSize
            "Status",
            (match state.StopReason with
             | null -> "Running"
             | reason -> reason.Message)
            for part in (Result state).Contributions do
                $"From {part.Origin}",
                $"{part.Evaluations} evaluations, {part.Improvements} improvements, a gain of {number part.Gain}"
        ]

    /// A strategy or a part of one, as the tree that it prints.
    let ofPart (part: obj) : string =
        pre [] [ str (string part) ] |> RenderView.AsString.htmlNode

    /// A fitted model's kind, and what it has learnt about its first output.
    let ofFit (fit: IPredictor) : string =
        pairs [
            "Model", fit.GetType().Name
            match fit with
            | :? QuadraticFit as quadratic -> "Case", string quadratic.Case
            | :? KrigingFit as kriging ->
                "Length scales", vector (kriging.LengthScales())
                "Noise", number (kriging.NoiseDeviation())
            | :? LocalGpFit as local ->
                "Length scales",
                vector (
                    local.Metric.Directions
                    |> Seq.map (Seq.sumBy (fun x -> x * x) >> sqrt)
                    |> Seq.sort
                )

                "Noise", number (local.NoiseDeviation())
            | :? EnsembleFit as ensemble -> "Weights", vector ensemble.Weights[0]
            | :? DynamicTreeFit as trees -> "Mean leaves", number (trees.MeanLeaves())
            | :? HierarchicalGpFit as hierarchy ->
                "Samples", string hierarchy.Count
                "Amplitudes", vector (hierarchy.Amplitudes())
            | _ -> ()
        ]
