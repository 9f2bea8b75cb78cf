/// The trade-off between objectives.
module internal SurrogateMads.Plots.FrontChart

open Plotly.NET
open SurrogateMads
open SurrogateMads.Plots.Figure
open SurrogateMads.Plots.Trials

let ofState (state: State) : GenericChart =
    if not state.Problem.HasSeveralObjectives then
        invalidArg (nameof state) "A front needs several objectives."

    let problem = state.Problem
    let front = thinned 2000 (Array.ofSeq state.Front)
    let rows = [ for trial in front -> outputsOf problem trial |> List.filter isObjective ]
    let values k = [ for row in rows -> row[k].Value ]

    let side k =
        let name =
            match rows with
            | [] -> $"Objective {k + 1}"
            | row :: _ -> row[k].Name + (if row[k].Output.IsMaximized then " (maximised)" else "")

        Scale.axis 7 (Scale.linear name (values k)) []

    let designs = [
        for trial in front ->
            [
                for i in Seq.truncate 12 problem.Free -> literal $"{problem.NameOf i} = {valueText problem trial.X i}"
            ]
            |> String.concat "<br>"
    ]

    let title =
        heading "The Pareto front" [
            "At each of these points, no objective gets better unless another gets worse."
        ]

    if rows |> List.exists (fun row -> row.Length > 2) then
        [
            trace "scatter3d" [
                "x" => numbers (values 0)
                "y" => numbers (values 1)
                "z" => numbers (values 2)
                "hovertext" => designs
                "mode" => "markers"
                "marker" => group [ "size" => 3; "color" => colour 0 ]
            ]
        ]
        |> chart title [
            "scene"
            => group [
                "aspectmode" => "cube"
                "xaxis" => side 0
                "yaxis" => side 1
                "zaxis" => side 2
                "camera" => group [ "eye" => group [ "x" => 1.7; "y" => 1.7; "z" => 0.8 ] ]
            ]
        ]
    else
        [
            markers 0 "front" [ "hovertext" => designs ] (List.zip (values 0) (values 1))
        ]
        |> chart title [ "xaxis" => side 0; "yaxis" => side 1 ]
