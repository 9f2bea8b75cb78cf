namespace SurrogateMads.Plots

open Plotly.NET
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots.Figure

/// Charts of a run.
[<RequireQualifiedAccess>]
module RunPlot =
    let private violation (trial: Trial) =
        trial.Violation + trial.ExtremeViolation

    /// The trials that lower a measure. Of very many, an even share and the last, which keeps a page quick.
    let private records (measure: Trial -> float) (trials: Trial seq) =
        let all =
            (ResizeArray<Trial>(), trials)
            ||> Seq.fold (fun kept trial ->
                if kept.Count = 0 || measure trial < measure kept[kept.Count - 1] then
                    kept.Add trial

                kept)

        let stride = 1 + all.Count / 2000

        [
            for k in 0 .. all.Count - 1 do
                if (all.Count - 1 - k) % stride = 0 then
                    all[k]
        ]

    /// The best feasible objective after each evaluation, marked by the step that found it. If the run began
    /// infeasible, a second panel has the least violation until then.
    let convergence (state: State) : GenericChart =
        let working =
            state.History |> Seq.filter (fun trial -> trial.Outcome :? Outcome.Success)

        let gains = working |> Seq.filter _.IsFeasible |> records _.Objective

        let approach =
            working
            |> Seq.takeWhile (fun trial -> not trial.IsFeasible)
            |> records violation

        let origins = approach @ gains |> List.map _.Origin |> List.distinct

        let panel (measure: Trial -> float) (trials: Trial list) (until: int) (on: string) (listed: Trial list) =
            let at (trial: Trial) = float (trial.Index + 1), measure trial
            let tail = [ for last in Option.toList (List.tryLast trials) -> float until, measure last ]

            [
                line
                    0
                    "hv"
                    "best"
                    [
                        "yaxis" => on
                        "showlegend" => false
                        "line" => group [ "color" => "#999999"; "shape" => "hv" ]
                    ]
                    (List.map at trials @ tail)
                for origin, own in List.groupBy (fun (trial: Trial) -> trial.Origin) trials do
                    let isNew = listed |> List.forall (fun trial -> trial.Origin <> origin)

                    markers
                        (List.findIndex ((=) origin) origins)
                        origin
                        [ "yaxis" => on; "legendgroup" => origin; "showlegend" => isNew ]
                        (List.map at own)
            ]

        let spansDecades =
            not gains.IsEmpty
            && (List.last gains).Objective > 0.0
            && gains.Head.Objective > 100.0 * (List.last gains).Objective

        let firstFeasible =
            gains
            |> List.tryHead
            |> Option.map _.Index
            |> Option.defaultValue state.History.Count

        let upper = if approach.IsEmpty then [ 0.0; 1.0 ] else [ 0.42; 1.0 ]

        panel _.Objective gains state.History.Count "y" []
        @ (if approach.IsEmpty then
               []
           else
               panel violation approach firstFeasible "y2" gains)
        |> chart [
            "xaxis"
            => axis "Evaluations" [ "tickformat" => ",~f"; "anchor" => if approach.IsEmpty then "y" else "y2" ]
            "yaxis"
            => axis "Best feasible objective" (("domain" => upper) :: if spansDecades then logarithmic else [])
            if not approach.IsEmpty then
                "yaxis2" => axis "Least violation" (("domain" => [ 0.0; 0.34 ]) :: logarithmic)
            "showlegend" => (origins <> [ Origins.Known ])
            "legend" => group [ "title" => group [ "text" => "Found by" ] ]
        ]

    /// The mesh, the frame and the poll in the first two variables, with a slider over the iterations of these states.
    /// A mesh too fine to draw is left out.
    let mesh (states: State seq) : GenericChart =
        let iterations =
            states
            |> Seq.filter (fun state -> not (isNull state.Barrier.Closest))
            |> Seq.distinctBy _.Iteration
            |> List.ofSeq

        if iterations.IsEmpty || iterations.Head.Problem.Dimension < 2 then
            invalidArg (nameof states) "A mesh needs two variables, and a state with a point that works."

        let plane (x: Point) = x[0], x[1]

        let layers (state: State) =
            let barrier, frame, step = state.Barrier, state.Mesh.FrameSize, state.Mesh.Size

            let centre =
                [ barrier.Feasible; barrier.Infeasible; barrier.Closest ]
                |> List.pick Option.ofObj
                |> _.X

            let shown = [ "visible" => (state.Iteration = iterations.Head.Iteration) ]

            let reach i =
                if step[i] > 0.0 then 2.0 * frame[i] / step[i] else 0.0

            let along i = [
                if max (reach 0) (reach 1) <= 32.0 then
                    for k in -reach i .. reach i -> centre[i] + k * step[i]
            ]

            [
                markers
                    0
                    "mesh"
                    (("marker" => group [ "color" => "#bbbbbb"; "size" => 3 ]) :: shown)
                    (List.allPairs (along 0) (along 1))
                line 0 "linear" "frame" shown [
                    for a, b in [ -1.0, -1.0; 1.0, -1.0; 1.0, 1.0; -1.0, 1.0; -1.0, -1.0 ] ->
                        centre[0] + a * frame[0], centre[1] + b * frame[1]
                ]
                markers 5 "evaluated" shown [ for trial in state.History -> plane trial.X ]
                markers 1 "poll" shown [ for candidate in fst (Mads.poll state) -> plane candidate.X ]
                markers 6 "centre" shown [ plane centre ]
            ]

        let all = List.map layers iterations

        let stops =
            iterations
            |> List.mapi (fun shown state ->
                let visible = [
                    for k, own in List.indexed all do
                        for _ in own -> k = shown
                ]

                group [
                    "label" => string state.Iteration
                    "method" => "restyle"
                    "args" => [ box "visible"; box visible ]
                ])

        let problem = iterations.Head.Problem

        List.concat all
        |> chart [
            "xaxis" => axis (problem.NameOf 0) [ "showgrid" => false ]
            "yaxis" => axis (problem.NameOf 1) [ "showgrid" => false ]
            "sliders"
            => [
                group [
                    "steps" => stops
                    "pad" => group [ "t" => 50 ]
                    "currentvalue" => group [ "prefix" => "Iteration " ]
                ]
            ]
        ]

    /// The Pareto front of a run with several objectives; of more than three, the first three.
    let front (state: State) : GenericChart =
        if not state.Problem.HasSeveralObjectives then
            invalidArg (nameof state) "A front needs several objectives."

        let objective i = [ for trial in state.Front -> trial.Objectives[i] ]
        let title i = axis $"Objective {i + 1}" []

        if state.Front |> Seq.exists (fun trial -> trial.Objectives.Count > 2) then
            [
                trace "scatter3d" [
                    "x" => numbers (objective 0)
                    "y" => numbers (objective 1)
                    "z" => numbers (objective 2)
                    "mode" => "markers"
                    "marker" => group [ "size" => 3; "color" => colour 0 ]
                ]
            ]
            |> chart [
                "scene"
                => group [
                    "xaxis" => title 0
                    "yaxis" => title 1
                    "zaxis" => title 2
                    "camera" => group [ "eye" => group [ "x" => 1.7; "y" => 1.7; "z" => 0.8 ] ]
                ]
            ]
        else
            [ markers 0 "front" [] (List.zip (objective 0) (objective 1)) ]
            |> chart [ "xaxis" => title 0; "yaxis" => title 1 ]
