module SurrogateMads.FSharp.Tests.RunTests

open System.IO
open MathNet.Numerics.LinearAlgebra
open SurrogateMads
open SurrogateMads.FSharp
open Xunit

/// Gives a path in a folder that is deleted afterwards.
let withFile (test: string -> unit) =
    let folder = Directory.CreateTempSubdirectory()

    try
        test (Path.Combine(folder.FullName, "run.journal"))
    finally
        folder.Delete true

let private bowl (x: Vector<float>) = [ (x[0] - 1.0) ** 2.0 + x[1] * x[1] ]

let private start (budget: int) =
    Problem.within [ -5.0, 5.0; -5.0, 5.0 ]
    |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations budget ]

[<Fact>]
let ``a resumed run repeats no call, and ends as one that was never stopped`` () =
    withFile (fun path ->
        let calls = ResizeArray()

        let counted x =
            calls.Add x
            bowl x

        start 10 |> Mads.runWith [ Run.Journal path ] counted |> ignore
        let resumed = start 25 |> Mads.runWith [ Run.Resume path ] counted

        Assert.Equal(25, calls.Count)
        Assert.Equal<Trial list>(start 25 |> Mads.run bowl |> State.history, State.history resumed)
        Assert.Equal<Vector<float>>(calls, [ for known in Journal.evaluations path -> Point.toVector known.X ]))

[<Fact>]
let ``an observer sees every evaluation, and a watcher the first and the last state`` () =
    let observed, watched = ResizeArray(), ResizeArray<State>()

    let last =
        start 20
        |> Mads.runAsyncWith
            [
                Run.Workers 3
                Run.Observe(fun progress -> observed.Add progress.Trial)
                Run.Watch watched.Add
            ]
            (bowl >> async.Return)
        |> Async.RunSynchronously

    Assert.Equal<Trial>(last.History, observed)
    Assert.Equal(1, watched[0].Evaluations)
    Assert.Same(last, Seq.last watched)

[<Fact>]
let ``a bad setting leaves an older journal where it is`` () =
    withFile (fun path ->
        start 3 |> Mads.runWith [ Run.Journal path ] bowl |> ignore

        Assert.Throws<System.ArgumentException>(fun () ->
            start 3 |> Mads.runWith [ Run.Journal path; Run.Workers 0 ] bowl |> ignore)
        |> ignore

        Assert.Equal(3, (Journal.evaluations path).Length))

[<Fact>]
let ``a cheap constraint binds, and naming an output leaves the shared one unnamed`` () =
    let best =
        Problem.create [ Variable.real "x" 0.0 9.0 ] [
            Output.maximized "gain"
            Output.atMost "twice" 6.0 |> Output.computedBy (fun x -> 2.0 * x[0])
        ]
        |> Mads.start Strategies.Quad 1 [ Stop.MaxEvaluations 60 ]
        |> Mads.run (fun x -> [ x[0] ])
        |> State.best

    Assert.Equal(3.0, best.Value.X[0], 1e-3)
    Assert.Null Output.Maximized.Name

[<Fact>]
let ``the least mean squared miss is at the mean of the uncertain input`` () =
    let robust =
        Problem.within [ 0.0, 9.0 ]
        |> Robust.create 10 0 [ UncertainInput.Uniform(2.0, 6.0) ] [ Statistic.Mean ]

    let blackbox =
        robust
        |> Robust.blackbox (fun x u ->
            if x[0] > 8.0 then
                failwith "far"
            else
                [ (x[0] - u[0]) ** 2.0 ])

    let last =
        Robust.problem robust
        |> Mads.start Strategies.Quad 1 [ Stop.MaxEvaluations 400 ]
        |> Mads.run blackbox

    Assert.Equal(4.0, (State.best last).Value.X[0], 1e-3)
    Assert.Contains("far", string (Blackbox.evaluate blackbox [ 8.5 ]).Outcome)
