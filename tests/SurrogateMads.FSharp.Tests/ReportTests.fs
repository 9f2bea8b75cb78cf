module SurrogateMads.FSharp.Tests.ReportTests

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Plots
open SurrogateMads.FSharp.Tests.PlotTests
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

/// The texts of each row's cells.
let rows (html: string) = [
    for row in Regex.Matches(html.Substring(max 0 (html.LastIndexOf "<body")), "<tr.*?</tr>") ->
        [
            for cell in Regex.Matches(row.Value, "<t[dh].*?</t[dh]>") -> Regex.Replace(cell.Value, "<.*?>", "")
        ]
]

let private rod =
    Problem.create [
        Variable.real "radius" 1.0 100.0 |> Variable.logarithmic
        Variable.choice "metal" [ "steel"; "tin" ]
    ] [
        Output.maximized "yield"
        Output.atMost "heat" 50.0
        Output.atLeast "life" 2.0
    ]

let private firstStarts (count: int) =
    rod
    |> Problem.startingAtEach [ for k in 1..count -> [ float k; float (k % 2) ] ]
    |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations count ]

let private simulate (x: MathNet.Numerics.LinearAlgebra.Vector<float>) =
    if x[0] = 2.0 then
        failwith "It melts."
    else
        [ 3.0 * x[0]; 10.0 * x[0] - 0.1; 7.0 ]

[<Fact>]
let ``the report of a journal opens with the design, each margin and why the run stopped`` () =
    RunTests.withFile (fun path ->
        firstStarts 6 |> Mads.runWith [ Run.Journal path ] simulate |> ignore
        let page = Report.ofRecord "A rod" (Journal.record path)

        Assert.Equal<string list list>(
            [
                [ "Variable"; "Value"; "Range" ]
                [ "radius"; "5"; "1 to 100, log scale" ]
                [ "metal"; "tin"; "steel, tin" ]
                [ "Constraint"; "Value"; "Limit"; "Margin"; "" ]
                [ "heat"; "49.9"; "≤ 50"; "0.1"; "binds" ]
                [ "life"; "7"; "≥ 2"; "5"; "" ]
            ],
            List.take 6 (rows page)
        )

        Assert.Contains("yield = 15 (maximised)", page)
        Assert.Contains("its budget of evaluations was spent", page))

[<Fact>]
let ``a frame has names, labels and origins, and a journal's has times`` () =
    RunTests.withFile (fun path ->
        let before = DateTime.UtcNow
        let last = firstStarts 3 |> Mads.runWith [ Run.Journal path ] simulate

        let plain, timed =
            TrialFrame.ofState last, TrialFrame.ofRecord (Journal.record path)

        for frame in [ plain; timed ] do
            Assert.Equal<string list>(
                [
                    "radius"
                    "metal"
                    "yield"
                    "heat"
                    "life"
                    "feasible"
                    "failure"
                    "origin"
                    "start"
                    "seconds"
                ],
                [ for column in frame.Columns -> column.Name ]
            )

            let cells (row: int64) =
                Array.ofSeq (Seq.take 8 frame.Rows[row])

            let worked: objnull array = [| 1.0; "tin"; 3.0; 9.9; 7.0; true; null; "start" |]
            let failed: objnull array = [| 2.0; "steel"; null; null; null; false; "It melts."; "start" |]
            Assert.Equal<objnull array>(worked, cells 0L)
            Assert.Equal<objnull array>(failed, cells 1L)

        Running.EvaluationCsv.Write(path + ".csv", last)

        Assert.Equal<string>(
            [ for column in plain.Columns -> column.Name ],
            (File.ReadAllLines(path + ".csv")[0]).Split ','
        )

        Assert.Equal(3L, plain["start"].NullCount)
        Assert.InRange(unbox<DateTime>(timed["start"][2L]), before, DateTime.UtcNow)
        Assert.InRange(unbox<float>(timed["seconds"][2L]), 0.0, (DateTime.UtcNow - before).TotalSeconds))

[<Fact>]
let ``a history shows as its first and last five trials`` () =
    let last = firstStarts 40 |> Mads.run simulate
    let ends = [ ""; "1"; "2"; "3"; "4"; "5"; "⋮"; "36"; "37"; "38"; "39"; "40" ]

    for table in [ Tables.ofHistory last; Tables.ofTrials last.History ] do
        Assert.Equal<string list>(ends, rows table |> List.map List.head)
        Assert.InRange(table.Length, 0, 8000)

    Assert.Equal<string list>([ "40"; "40"; "steel"; "120" ], rows (Tables.ofHistory last) |> List.last |> List.take 4)
    Assert.Contains("40 rows", Tables.ofFrame (TrialFrame.ofState last))

let awkward: Map<string, unit -> State> =
    let run budget (blackbox: Blackbox) (problem: Problem) () =
        problem
        |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations budget ]
        |> Mads.run blackbox

    let square = Problem.within [ -1.0, 1.0; -1.0, 1.0 ]
    let random = RandomSource 1L

    let gapped =
        Problem.create [
            Variable.choice "core" [ "air"; "iron"; "ferrite" ]
            Variable.real "gap" 0.0 1.0 |> Variable.activeWhen "core" [ "iron" ]
            Variable.oneOf "size" [ 1.0; 2.0; 5.0 ]
            Variable.integer "turns" 1 30
        ] [
            Output.Objective
            Output.atMost "sum" 20.0 |> Output.computedBy (fun x -> x[2] + x[3])
        ]

    Map [
        "empty", (fun () -> Mads.start Strategies.Mads 1 [] square)
        "one trial", run 1 (fun x -> [ x[0] ]) square
        "all failed", run 5 (fun _ -> failwith "no") square
        "constant", run 20 (fun _ -> [ 1.0 ]) square
        "infinite", run 20 (fun x -> [ (if x[0] > 0.0 then infinity else 1e308 * x[1]) ]) square
        "infeasible", run 30 (fun x -> [ x[0]; 1.0 + x * x ]) (Problem.withConstraints 1 square)
        "one variable",
        run 20 (fun x -> [ sin x[0] ]) (Problem.within [ -infinity, infinity ] |> Problem.startingAt [ 0.0 ])
        "noisy", run 90 (fun x -> [ x * x + 0.1 * random.Normal() ]) (Problem.withNoise square)
        "front", run 50 (fun x -> [ x * x; -(x - 1.0) * (x - 1.0) ]) (Problem.withOutputs [ Output.Maximized ] square)
        "conditional", run 70 (fun x -> [ x[0] + x[1] + x[2] - x[3] ]) gapped
        "wide", run 60 (fun x -> [ x * x ]) (Problem.within (List.replicate 50 (-1.0, 1.0)))
    ]

[<Theory>]
[<InlineData("empty", "The run has not ended")>]
[<InlineData("one trial", "Too few evaluations")>]
[<InlineData("all failed", "5 of 5 evaluations failed")>]
[<InlineData("constant", "f = 1")>]
[<InlineData("infinite", "The trials")>]
[<InlineData("infeasible", "violated")>]
[<InlineData("one variable", "f as each variable changes")>]
[<InlineData("noisy", "with standard error")>]
[<InlineData("front", "A Pareto front of")>]
[<InlineData("conditional", "inactive")>]
[<InlineData("wide", "No model is fitted to more than 40 variables")>]
let ``an awkward run has a report`` (kind: string) (expected: string) =
    let page = Report.ofState kind (awkward[kind]())
    Assert.Contains(expected, page.Substring(page.LastIndexOf "<body"))

[<BrowserFact>]
let ``a browser draws every chart, sorts the trials, and shows users' text as text`` () =
    let text = "</script><b id=a>&</b>"

    let variables = [
        Variable.real text 0.0 9.0
        Variable.real "y" 0.0 9.0
        Variable.choice "kind" [ text; "plain" ]
    ]

    let page =
        (Problem.create variables [ Output.minimized text; Output.atMost $"{text}2" 8.0 ]).StartingAtSample 30
        |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations 30 ]
        |> Mads.run (fun x -> if x[1] > 8.0 then failwith text else [ x * x; x[0] + x[1] ])
        |> Report.ofState text

    // The fifth column is the objective's, and a second click reverses the order.
    let clicks =
        "<script>for (const _ of [1, 2]) document.querySelectorAll('.sortable button')[4].click()</script>"

    let body = rendered (page.Insert(page.LastIndexOf "</body>", clicks))

    let objectives =
        [
            for row in rows (body.Substring(body.IndexOf "class=\"sortable\"")) -> row[4]
        ]
        |> List.tail

    let filled = objectives |> List.takeWhile ((<>) "") |> List.map float

    Assert.Equal(8, Regex.Count(body, "<text class=\"gtitle\""))
    Assert.Equal<float list>(List.sortDescending filled, filled)
    Assert.Equal(objectives |> List.filter ((<>) "") |> List.length, filled.Length)
    Assert.Contains("&lt;/script&gt;&lt;b id=a&gt;&amp;&lt;/b&gt; at every evaluation</tspan>", body)
    Assert.DoesNotContain("<b id=", body)
