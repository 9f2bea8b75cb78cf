module SurrogateMads.FSharp.Tests.PlotTests

open System
open System.Text.Json.Nodes
open Plotly.NET
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots
open SurrogateMads.Studies
open Xunit

/// What lies at the end of these keys.
let field (path: string) (node: JsonNode | null) : JsonNode =
    path.Split '.'
    |> Array.fold (fun (inner: JsonNode) key -> nonNull inner[key]) (nonNull node)

let figure (chart: GenericChart) =
    JsonNode.Parse(GenericChart.toFigureJson chart)

let textsOf (node: JsonNode) = [ for item in node.AsArray() -> string item ]

let numbersOf (node: JsonNode | null) = [
    for value in (nonNull node).AsArray() ->
        match value with
        | null -> nan
        | value -> value.GetValue<float>()
]

let traces (name: string) (chart: GenericChart) = [
    for trace in (figure chart |> field "data").AsArray() do
        if string (field "name" trace) = name then
            nonNull trace
]

/// One coordinate of each trace with this name, but for those that only stand in the legend.
let series (name: string) (coordinate: string) (chart: GenericChart) =
    traces name chart
    |> List.map (field coordinate >> numbersOf)
    |> List.filter (List.exists Double.IsFinite)

let titleOf (chart: GenericChart) =
    figure chart |> field "layout.title.text" |> string

let told (name: string) (outputs: float list list) =
    Problem.create [ Variable.real name 0.0 1e6 ] [ Output.Objective; Output.ProgressiveBarrier ]
    |> Problem.knowing [
        for k, y in List.indexed outputs ->
            Blackbox.evaluate (fun _ -> if y.IsEmpty then failwith name else y) [ float k ]
    ]
    |> Mads.start Strategies.Mads 1 []

[<Fact>]
let ``convergence has each record of f, and of h until a point is feasible`` () =
    let chart =
        told "x" [
            [ 0.0; 3.0 ]
            [ 0.0; 2.0 ]
            [ 7.0; 0.0 ]
            []
            [ 9.0; 0.0 ]
            [ 1.0; 1.0 ]
            [ 5.0; 0.0 ]
        ]
        |> RunPlot.convergence

    Assert.Equal<float list list>([ [ 3.0; 7.0 ]; [ 1.0; 2.0 ] ], series "known" "x" chart)
    Assert.Equal<float list list>([ [ 7.0; 5.0 ]; [ 9.0; 4.0 ] ], series "known" "y" chart)

[<Fact>]
let ``a long run is thinned, and keeps its best point`` () =
    let drawn =
        told "x" [ for k in 1..9000 -> [ float -k; 0.0 ] ]
        |> RunPlot.convergence
        |> series "known" "y"
        |> List.exactlyOne

    Assert.InRange(drawn.Length, 1000, 2000)
    Assert.Equal(-9000.0, List.last drawn)

[<Fact>]
let ``a curve marks the minimiser of its formulation`` () =
    let samples =
        Model.sample (fun x -> [ (x[0] - 0.3) ** 2.0 ]) [ [ 0.0 ]; [ 0.5 ]; [ 1.0 ] ]

    let chart = ModelPlot.curve Formulations.Mean (0.0, 1.0) samples Model.quadratic
    Assert.Equal(0.3, series "next point" "x" chart |> List.concat |> List.exactlyOne, 1e-9)

[<Fact>]
let ``the mesh chart has the poll of each iteration`` () =
    let polls =
        Problem.within [ -5.0, 5.0; -5.0, 5.0 ]
        |> Problem.startingAt [ 0.0; 0.0 ]
        |> Mads.start (Strategies.Mads |> Strategy.withPoll Polls.Coordinate) 1 [ Stop.MaxEvaluations 8 ]
        |> Mads.states (fun x -> [ x * x ])
        |> RunPlot.mesh
        |> series "poll" "x"

    Assert.Equal<float list>([ 1.0; 0.5 ], List.map List.max polls)

[<Fact>]
let ``one iteration's mesh is drawn close up, with no slider`` () =
    let first =
        Problem.within [ -5.0, 5.0; -5.0, 5.0 ]
        |> Problem.startingAt [ 1.0; 0.0 ]
        |> Mads.start Strategies.Mads 1 []
        |> Mads.search
        |> Mads.evaluate (fun x -> [ x * x ])

    let layout = RunPlot.mesh [ first ] |> figure |> field "layout"
    let range = field "xaxis.range" layout |> numbersOf
    Assert.Equal(-1.2, range[0], 1e-9)
    Assert.Equal(3.2, range[1], 1e-9)
    Assert.Null(layout["sliders"])

[<Fact>]
let ``a comparison has the median and the range of a name's runs, from when all are feasible`` () =
    let chart =
        RunPlot.comparison [
            "a", told "x" [ [ 1.0; 1.0 ]; [ 9.0; 0.0 ]; [ 1.0; 0.0 ]; [ 6.0; 0.0 ] ]
            "b", told "x" [ [ 1.0; 1.0 ] ]
            "a", told "x" [ [ 4.0; 0.0 ] ]
            "a", told "x" [ [ 8.0; 0.0 ]; [ 5.0; 0.0 ] ]
        ]

    Assert.Equal<float list list>([ [ 2.0; 3.0; 4.0 ] ], series "a" "x" chart)
    Assert.Equal<float list list>([ [ 5.0; 4.0; 4.0 ] ], series "a" "y" chart)
    Assert.Equal<float list list>([ [ 4.0; 1.0; 1.0 ]; [ 9.0; 5.0; 5.0 ] ], series "range of a" "y" chart)
    Assert.Contains("A run of b", titleOf chart)

[<Fact>]
let ``a data profile ends at the share that was solved`` () =
    let peer = Suites.Constrained.Peers[0].Scorecard

    let solved =
        peer.Scores
        |> Seq.averageBy (fun score -> if score.Hits[1].HasValue then 1.0 else 0.0)

    Assert.Equal(
        solved,
        ProfilePlot.data 1e-3 [ peer ]
        |> series peer.Solver "y"
        |> List.exactlyOne
        |> List.last,
        1e-12
    )

[<Fact>]
let ``every evaluation is drawn, and a maximised objective keeps its sign`` () =
    let chart =
        Problem.create [ Variable.real "x" 0.0 9.0 ] [ Output.maximized "gain"; Output.atMost "heat" 1.0 ]
        |> Problem.knowing [
            for x, outputs in
                [
                    1.0, [ 5.0; 0.0 ]
                    2.0, [ 9.0; 2.0 ]
                    3.0, []
                    4.0, [ 3.0; 0.0 ]
                    5.0, [ 7.0; 0.0 ]
                ] -> Blackbox.evaluate (fun _ -> if outputs.IsEmpty then failwith "no" else outputs) [ x ]
        ]
        |> Mads.start Strategies.Mads 1 []
        |> RunPlot.evaluations

    Assert.Equal<float list list>([ [ 2.0 ]; [ 1.0; 4.0; 5.0 ]; [ 3.0 ] ], series "known" "x" chart)
    Assert.Equal<float list>([ 5.0; 7.0; 7.0 ], series "best so far" "y" chart |> List.exactlyOne)
    Assert.Contains("gain at every evaluation", titleOf chart)

let private valley strategy =
    Problem.within [ -2.0, 2.0; -2.0, 2.0 ]
    |> Problem.startingAt [ -1.5; 1.0 ]
    |> Mads.start strategy 1 [ Stop.MaxEvaluations 50 ]
    |> Mads.run (fun x -> [ (1.0 - x[0]) ** 2.0 + 10.0 * (x[1] - x[0] * x[0]) ** 2.0 ])

[<Fact>]
let ``the parts' bars are the result's contributions, in the colours of their points in any run`` () =
    let last, other = valley Strategies.Quad, valley Strategies.Mads
    let chart = RunPlot.contributions last
    let parts = figure chart |> field "layout.yaxis.ticktext" |> textsOf

    let bars name =
        Map(List.zip parts (series name "x" chart |> List.exactlyOne))

    for part in Result(last).Contributions do
        Assert.Equal(float part.Evaluations, (bars "Evaluations")[part.Origin])
        Assert.Equal(float part.Improvements, (bars "Improvements")[part.Origin])
        Assert.Equal(part.Gain, (bars "Gain in f")[part.Origin], 1e-9)

    let colours =
        traces "Evaluations" chart |> List.head |> field "marker.color" |> textsOf

    let ofPoints =
        traces "poll" (RunPlot.evaluations other) |> List.head |> field "marker.color"

    Assert.Equal(colours[List.findIndex ((=) "poll") parts], string ofPoints)
    Assert.Equal(parts.Length, (set colours).Count)

[<Theory>]
[<InlineData(2.5)>]
[<InlineData(7.0)>]
[<InlineData(250.0)>]
let ``a log axis has a few ticks however many decades it spans`` (decades: float) =
    let axis =
        told "x" [ for k in 0..10 -> [ 10.0 ** (-decades * float k / 10.0); 0.0 ] ]
        |> RunPlot.convergence
        |> figure
        |> field "layout.yaxis"

    let ticks = field "tickvals" axis |> numbersOf
    Assert.Equal("log", string (field "type" axis))
    Assert.InRange(ticks.Length, 3, 6)

    Assert.All(
        List.zip ticks (field "ticktext" axis |> textsOf),
        fun (tick, text) -> Assert.Equal(1.0, float text / tick, 1e-9)
    )

[<Fact>]
let ``parallel coordinates place the best point by log scales and labels`` () =
    let chart =
        Problem.create [
            Variable.real "r" 1.0 1e4 |> Variable.logarithmic
            Variable.choice "metal" [ "tin"; "zinc" ]
        ] [ Output.Objective ]
        |> Problem.knowing [
            for x, f in [ [ 1.0; 0.0 ], 5.0; [ 10.0; 1.0 ], 1.0; [ 1e4; 0.0 ], 3.0 ] ->
                Blackbox.evaluate (fun _ -> [ f ]) x
        ]
        |> Mads.start Strategies.Mads 1 []
        |> RunPlot.parallelCoordinates

    Assert.Equal<float list>([ 0.25; 1.0; 0.0 ], series "best" "y" chart |> List.exactlyOne |> List.take 3)
    Assert.Contains("zinc", string (figure chart |> field "layout.annotations"))

[<Fact>]
let ``a timeline has a row for each call that is under way at once`` () =
    RunTests.withFile (fun path ->
        use meeting = new Threading.Barrier(3)

        Problem.within [ 0.0, 9.0 ]
        |> Problem.startingAtEach [ for x in 1..6 -> [ float x ] ]
        |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations 6 ]
        |> Mads.runWith [ Run.Workers 3; Run.Journal path ] (fun x ->
            meeting.SignalAndWait 10000 |> ignore
            Threading.Thread.Sleep 20
            [ x[0] ])
        |> ignore

        let rows =
            RunPlot.timeline (Journal.record path) |> series "start" "y" |> List.exactlyOne

        Assert.Equal<float list>([ 1.0; 1.0; 2.0; 2.0; 3.0; 3.0 ], List.sort rows))
