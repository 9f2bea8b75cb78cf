/// The geometry of a poll, iteration by iteration.
module internal SurrogateMads.Plots.MeshChart

open Plotly.NET
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots.Figure

let ofStates (states: State seq) : GenericChart =
    let iterations =
        states
        |> Seq.filter (fun state -> not (isNull state.Barrier.Closest))
        |> Seq.distinctBy _.Iteration
        |> List.ofSeq

    if iterations.IsEmpty || iterations.Head.Problem.Dimension < 2 then
        invalidArg (nameof states) "A mesh needs two variables, and a state with a point that works."

    let plane (x: Point) = x[0], x[1]

    let centreOf (state: State) =
        [ state.Barrier.Feasible; state.Barrier.Infeasible; state.Barrier.Closest ]
        |> List.pick Option.ofObj
        |> _.X

    let layers (state: State) =
        let centre, frame, step = centreOf state, state.Mesh.FrameSize, state.Mesh.Size
        let shown = [ "visible" => (state.Iteration = iterations.Head.Iteration) ]

        let reach i =
            if step[i] > 0.0 then 2.0 * frame[i] / step[i] else 0.0

        let moved i (change: float) =
            state.Problem.RulerOf(i).Moved(centre[i], change)

        let along i = [
            if max (reach 0) (reach 1) <= 32.0 then
                for k in -reach i .. reach i -> moved i (k * step[i])
        ]

        [
            markers
                0
                "mesh"
                (("marker" => group [ "color" => "#999999"; "size" => 4 ]) :: shown)
                (List.allPairs (along 0) (along 1))
            line 0 "linear" "frame" shown [
                for a, b in [ -1.0, -1.0; 1.0, -1.0; 1.0, 1.0; -1.0, 1.0; -1.0, -1.0 ] ->
                    moved 0 (a * frame[0]), moved 1 (b * frame[1])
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

    let side i =
        let seen = (List.last iterations).History |> Seq.map (fun trial -> trial.X[i])
        Scale.axis 7 (Scale.ofVariable problem i seen) [ "showgrid" => false ]

    let closeUp (state: State) i =
        let ends = [
            for frames in [ -2.2; 2.2 ] ->
                problem.RulerOf(i).Moved((centreOf state)[i], frames * state.Mesh.FrameSize[i])
        ]

        let scale = Scale.ofVariable problem i ends
        Scale.axis 7 scale (("showgrid" => false) :: Scale.range (ends[0], ends[1]) scale)

    match iterations with
    | [ only ] ->
        List.concat all
        |> chart (heading $"The mesh, the frame and the poll at iteration {only.Iteration}" []) [
            "xaxis" => closeUp only 0
            "yaxis" => closeUp only 1
        ]
    | _ ->
        List.concat all
        |> chart (heading "The mesh, the frame and the poll" [ "Drag the slider to step through the run." ]) [
            "xaxis" => side 0
            "yaxis" => side 1
            "sliders"
            => [
                group [
                    "steps" => stops
                    "pad" => group [ "t" => 50 ]
                    "currentvalue" => group [ "prefix" => "Iteration " ]
                ]
            ]
        ]
