module SurrogateMads.FSharp.Tests.PlotTests

open System
open System.Diagnostics
open System.IO
open System.Text.Json.Nodes
open Plotly.NET
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots
open SurrogateMads.Studies
open Xunit

let chromium =
    (Environment.GetEnvironmentVariable "PATH" |> defaultIfNull "").Split Path.PathSeparator
    |> Array.map (fun folder -> Path.Combine(folder, "chromium"))
    |> Array.tryFind File.Exists

type BrowserFactAttribute() as fact =
    inherit FactAttribute()

    do
        if chromium.IsNone then
            fact.Skip <- "There is no chromium on the PATH."

/// The page's elements after its scripts have run.
let rendered (page: string) =
    let folder = Directory.CreateTempSubdirectory().FullName

    try
        let file = Path.Combine(folder, "page.html")
        File.WriteAllText(file, page)

        let arguments = [
            yield! [
                "--headless"
                "--disable-gpu"
                "--disable-quic"
                "--no-first-run"
                "--disable-sync"
            ]
            yield! [ "--disable-background-networking"; "--disable-component-update" ]
            if Environment.IsPrivilegedProcess then
                "--no-sandbox"
            yield! [ $"--user-data-dir={folder}/profile"; "--dump-dom"; Uri(file).AbsoluteUri ]
        ]

        use browser =
            nonNull (
                Process.Start(
                    ProcessStartInfo(
                        chromium.Value,
                        arguments,
                        RedirectStandardOutput = true,
                        RedirectStandardError = true
                    )
                )
            )

        browser.BeginErrorReadLine()
        let document = browser.StandardOutput.ReadToEnd()
        browser.WaitForExit()
        document.Substring(document.LastIndexOf "<body")
    finally
        Directory.Delete(folder, true)

/// One coordinate of each trace with this name.
let series (name: string) (coordinate: string) (chart: GenericChart) =
    let field (key: string) (node: JsonNode | null) = nonNull (nonNull node).[key]

    [
        for trace in (JsonNode.Parse(GenericChart.toFigureJson chart) |> field "data").AsArray() do
            if (field "name" trace).GetValue<string>() = name then
                [
                    for value in (field coordinate trace).AsArray() ->
                        match value with
                        | null -> nan
                        | value -> value.GetValue<float>()
                ]
    ]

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

[<BrowserFact>]
let ``a browser draws the report, and shows users' text as text`` () =
    let text = "</script><b id=mine>a & b</b>"

    let body =
        told text [ [ 2.0; 0.0 ]; []; [ 1.0; 0.0 ] ] |> Report.ofState text |> rendered

    Assert.Equal(2, body.Split("<path class=\"point\"").Length - 1)
    Assert.Equal(4, body.Split("&lt;/script&gt;&lt;b id=mine&gt;a &amp; b&lt;/b&gt;").Length)
    Assert.DoesNotContain("<b id=", body)
