namespace SurrogateMads.Plots

open Plotly.NET
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots.Figure

/// Charts of a model, whose first output is the objective and whose others are constraints.
[<RequireQualifiedAccess>]
module ModelPlot =
    /// A model in one variable, over this range: its mean, a band of two deviations and the samples, above the value
    /// that the formulation minimises.
    let curve (formulation: Formulation) (range: float * float) (samples: Samples) (model: IModel) : GenericChart =
        if samples.Dimension <> 1 then
            invalidArg (nameof samples) $"A curve needs one variable, not {samples.Dimension}. Use a slice."

        let fit = model.Fit samples
        let predictions = [ for x in grid 301 range -> x, fit.Predict(Point.ofSeq [ x ]) ]
        let band side = [ for x, p in predictions -> x, p.Mean[0] + 2.0 * side * p.Deviation[0] ]

        let best =
            samples.Outputs
            |> Seq.minBy (fun y -> y |> Seq.skip 1 |> Seq.exists (fun c -> c > 0.0), y[0])

        let subproblems = [ for x, p in predictions -> x, formulation.Subproblem.Invoke(p, best[0]) ]

        let choice, chosen =
            subproblems
            |> List.minBy (fun (_, y) -> y |> Seq.skip 1 |> Seq.sumBy (max 0.0), y[0])

        // A logarithmic criterion soars at the samples, and would flatten the rest.
        let values = subproblems |> List.map (fun (_, y) -> y[0]) |> List.sort

        let ceiling =
            max chosen[0] (values[0] + 3.0 * (values[values.Length / 2] - values[0]))

        let onLower = [ "yaxis" => "y2" ]

        [
            line
                0
                "linear"
                "± 2 deviations"
                [
                    "visible" => (band 1.0 <> band 0.0)
                    "fill" => "toself"
                    "fillcolor" => "rgba(0,114,178,0.15)"
                    "line" => group [ "width" => 0 ]
                ]
                (band 1.0 @ List.rev (band -1.0))
            line 0 "linear" "mean" [] (band 0.0)
            markers 1 "samples" [] [ for x, y in Seq.zip samples.Points samples.Outputs -> x[0], y[0] ]
            line 2 "linear" (string formulation) onLower [
                for x, y in subproblems -> x, (if y[0] <= ceiling then y[0] else nan)
            ]
            markers 6 "next point" onLower [ choice, chosen[0] ]
        ]
        |> chart (heading $"The {model.Name} model, and where {formulation} looks next" []) [
            "xaxis" => axis "x" [ "anchor" => "y2" ]
            "yaxis" => axis "Objective" [ "domain" => [ 0.36; 1.0 ] ]
            "yaxis2" => axis "To minimise" [ "domain" => [ 0.0; 0.28 ] ]
        ]

    /// A model's mean and deviation on the plane through a point in which two variables, each given by its index, cover
    /// their ranges. A line marks the predicted edge of feasibility, and the samples are projected on the plane.
    let slice
        (across: int, xRange: float * float)
        (up: int, yRange: float * float)
        (through: float seq)
        (samples: Samples)
        (model: IModel)
        : GenericChart =
        let origin = Array.ofSeq through

        if
            origin.Length <> samples.Dimension
            || across = up
            || min across up < 0
            || max across up >= origin.Length
        then
            invalidArg
                (nameof through)
                $"A slice needs a point with {samples.Dimension} coordinates, and two of their indices."

        let fit, xs, ys = model.Fit samples, grid 51 xRange, grid 51 yRange

        let predictions = [
            for y in ys ->
                [
                    for x in xs -> fit.Predict(origin |> Array.updateAt across x |> Array.updateAt up y |> Point.ofSeq)
                ]
        ]

        let field (kind: string) (value: Prediction -> float) (style: Properties) =
            trace
                kind
                ([
                    "x" => xs
                    "y" => ys
                    "z" => [ for row in predictions -> numbers (List.map value row) ]
                 ]
                 @ style)

        let panel (on: string) (title: string) (scale: string) (bar: float) (value: Prediction -> float) =
            let common = [ "xaxis" => on; "showlegend" => (on = "x") ]

            [
                field "heatmap" value [
                    "xaxis" => on
                    "zsmooth" => "best"
                    "colorscale" => scale
                    "colorbar"
                    => group [
                        "x" => bar
                        "thickness" => 10
                        "title" => group [ "text" => title; "side" => "right" ]
                    ]
                ]
                if samples.OutputCount > 1 then
                    field
                        "contour"
                        (fun p -> p.Mean |> Seq.skip 1 |> Seq.max)
                        (common
                         @ [
                             "name" => "edge of feasibility"
                             "showscale" => false
                             "line" => group [ "color" => colour 1; "width" => 3 ]
                             "contours"
                             => group [ "start" => 0; "end" => 0; "size" => 1; "coloring" => "none" ]
                         ])
                markers
                    0
                    "samples"
                    (("marker" => group [ "color" => "white"; "line" => group [ "width" => 1 ] ])
                     :: common)
                    [ for x in samples.Points -> x[across], x[up] ]
            ]

        let side (index: int) (lower, upper) (more: Properties) =
            axis $"x[{index}]" (("range" => [ lower; upper ]) :: more)

        panel "x" "Mean" "Viridis" 0.41 (fun p -> p.Mean[0])
        @ panel "x2" "Deviation" "Cividis" 1.0 (fun p -> p.Deviation[0])
        |> chart (heading $"The {model.Name} model's mean and deviation" []) [
            "xaxis" => side across xRange [ "domain" => [ 0.0; 0.41 ] ]
            "xaxis2" => side across xRange [ "domain" => [ 0.58; 0.99 ] ]
            "yaxis" => side up yRange []
            legendBelow
        ]

    /// The same for a model in two variables.
    let surface (xRange: float * float) (yRange: float * float) (samples: Samples) (model: IModel) : GenericChart =
        slice (0, xRange) (1, yRange) [ 0.0; 0.0 ] samples model

    let private label (position: int) (model: IModel) =
        match model with
        | :? PolynomialModel as m -> $"polynomial {m.Degree}, ridge {m.Ridge}"
        | :? KernelSmoothingModel as m -> $"smoothing {m.Shape}"
        | :? RadialBasisModel as m -> $"radial {m.Kernel} {m.Shape}"
        | :? ClosestNeighbourModel -> "closest neighbour"
        | _ -> $"{model.Name} {position}"

    /// The weight of each member for the first output, when the ensemble is fitted on the latest hundred working trials
    /// at up to 30 moments of the run.
    let weights (ensemble: EnsembleModel) (state: State) : GenericChart =
        let working = [|
            for trial in state.History do
                match trial.Values with
                | NonNull values when Seq.forall System.Double.IsFinite values -> yield trial, values
                | _ -> ()
        |]

        let least = state.Problem.Dimension + 2
        let counts = [ least .. 1 + working.Length / 30 .. working.Length ]

        let weightsAt count =
            let latest = working[max 0 (count - 100) .. count - 1]

            EnsembleFit(ensemble, Samples(latest |> Seq.map (fun (trial, _) -> trial.X), Seq.map snd latest)).Weights[0]
            |> List.ofSeq

        [
            trace "heatmap" [
                "x" => [ for count in counts -> (fst working[count - 1]).Index + 1 ]
                "y" => List.mapi label (List.ofSeq ensemble.Members)
                "z" => List.transpose (List.map weightsAt counts)
                "colorscale" => [ [ box 0; box "white" ]; [ box 1; box (colour 0) ] ]
                "colorbar" => group [ "title" => group [ "text" => "Weight" ] ]
            ]
        ]
        |> chart (heading "The weight of each model in the ensemble" []) [
            "xaxis" => axis "Evaluations" [ "showgrid" => false ]
            "yaxis" => axis "" [ "showgrid" => false; "dtick" => 1 ]
        ]
