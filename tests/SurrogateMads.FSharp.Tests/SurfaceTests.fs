module SurrogateMads.FSharp.Tests.SurfaceTests

open FsCheck.Xunit
open MathNet.Numerics.LinearAlgebra
open SurrogateMads
open SurrogateMads.FSharp
open Xunit

let square = Problem.within [ -5.0, 5.0; -5.0, 5.0 ]

let bowl (x: Vector<float>) =
    (x[0] - 1.0) ** 2.0 + (x[1] + 2.0) ** 2.0

// The least of x + y on the unit disc is -√2.
let disc = square |> Problem.startingAt [ 3.0; 3.0 ] |> Problem.withConstraints 1
let onDisc (x: Vector<float>) = [ x.Sum(); x * x - 1.0 ]

let bestObjective state = (State.best state).Value.Objective

let origins state =
    State.history state |> List.map _.Origin |> set

[<Fact>]
let ``More outputs leave a cheap response in place`` () =
    let cheap = Output.ExtremeBarrier.ComputedBy(fun x -> x[0])

    let problem =
        Problem.create [ Variable.real "x" -1.0 1.0 ] [ Output.Objective; cheap ]
        |> Problem.withConstraints 1

    Assert.Equal<Output>([ cheap ], problem.CheapOutputs)

[<Fact>]
let ``minimize finds the bottom of a bowl`` () =
    let x, f = square |> Mads.minimize 60 bowl |> Option.get
    Assert.Equal(1.0, x[0], 1e-4)
    Assert.Equal(0.0, f, 1e-8)

[<Fact>]
let ``a run with no feasible point has none`` () =
    let last =
        disc
        |> Mads.start Strategies.Mads 1 [ Stop.MaxEvaluations 9 ]
        |> Mads.run (fun _ -> [ 0.0; 1.0 ])

    Assert.Equal(None, State.best last)

[<Fact>]
let ``the tightest of several stops ends the run`` () =
    let run stops =
        disc |> Mads.start Strategies.Default 1 stops |> Mads.run onDisc

    Assert.Equal(7, (run [ Stop.MaxEvaluations 50; Stop.MaxEvaluations 7 ]).Evaluations)
    Assert.Equal(3, (run [ Stop.MaxIterations 3 ]).Iteration)
    Assert.InRange(bestObjective (run [ Stop.Target -1.0; Stop.Target -9.0 ]), -sqrt 2.0, -1.0)

[<Fact>]
let ``states are lazy`` () =
    let calls = ref 0

    let counted x =
        calls.Value <- calls.Value + 1
        onDisc x

    let fifth =
        disc |> Mads.start Strategies.Default 1 [] |> Mads.states counted |> Seq.item 5

    Assert.Equal((5, 5), (calls.Value, fifth.Evaluations))

[<Fact>]
let ``a poll that fails halves the frame, and leaves its input as it was`` () =
    let blackbox = Blackbox.ofObjective bowl

    let start =
        square |> Problem.startingAt [ 1.0; -2.0 ] |> Mads.start Strategies.Mads 1 []

    let first = start |> Mads.search |> Mads.evaluate blackbox
    let second = first |> Mads.poll |> Mads.evaluate blackbox
    Assert.Equal((1, 5), (first.Evaluations, second.Evaluations))
    Assert.Equal<float seq>(State.frameSize first / 2.0, State.frameSize second)

[<Fact>]
let ``patterns tell the three kinds of trial apart`` () =
    let blackbox (x: Vector<float>) =
        if x[0] < -4.0 then failwith "no mesh" else onDisc x

    let points = [ [ 0.0; 0.0 ]; [ 2.0; 0.0 ]; [ -5.0; 0.0 ] ]

    let state =
        disc
        |> Mads.start Strategies.Mads 1 []
        |> Mads.update (List.map (Blackbox.evaluate blackbox) points)

    match state, State.history state with
    | Running, [ Feasible(_, 0.0); Infeasible(_, 2.0, 9.0); Failed(_, reason) ] -> Assert.Contains("no mesh", reason)
    | _, other -> Assert.Fail $"%A{other}"

[<Fact>]
let ``an asynchronous run reaches the optimum within its budget`` () =
    let last =
        disc
        |> Mads.start Strategies.Default 1 [ Stop.MaxEvaluations 400 ]
        |> Mads.runAsync 3 (fun x -> async { return onDisc x })
        |> Async.RunSynchronously

    Assert.Equal(400, last.Evaluations)
    Assert.Equal(-sqrt 2.0, bestObjective last, 1e-2)

[<Fact>]
let ``a model and a formulation of one's own guide a search`` () =
    let plane =
        Model.create (fun xs ys ->
            let weights =
                xs.InsertColumn(0, CreateVector.Dense(xs.RowCount, 1.0)).PseudoInverse() * ys

            fun x -> {
                Mean = weights[0] + weights.SubVector(1, x.Count) * x
                Deviation = 0.0
            })

    let samples =
        Model.sample (fun x -> [ x.Sum(); 2.0 * x[0] ]) [ [ 0.0; 0.0 ]; [ 1.0; 0.0 ]; [ 0.0; 1.0 ] ]

    let beliefs = plane |> Model.fit samples |> Model.predict [ 3.0; 4.0 ]
    Assert.Equal<float list>([ 7.0; 6.0 ], [ for belief in beliefs -> System.Math.Round(belief.Mean, 9) ])

    let means = Formulation.create "means" (fun beliefs _ -> List.map _.Mean beliefs)
    let strategy = Strategies.Mads |> Strategy.withSearch (Search.onModel means plane)

    let last =
        square
        |> Problem.startingAt [ 3.0; 3.0 ]
        |> Mads.start strategy 1 [ Stop.MaxEvaluations 12 ]
        |> Mads.run (fun x -> [ x.Sum() ])

    Assert.Equal((-10.0, "model"), (bestObjective last, (State.best last).Value.Origin))

[<Fact>]
let ``an ordering of one's own sorts the poll`` () =
    let strategy =
        Strategies.Mads
        |> Strategy.withPoll Polls.Coordinate
        |> Strategy.withOrdering (Ordering.by (fun _ x -> -x[1]))

    let poll, _ =
        disc
        |> Mads.start strategy 1 []
        |> Mads.search
        |> Mads.evaluate onDisc
        |> Mads.poll

    Assert.Equal<float list>([ 4.0; 3.0; 3.0; 2.0 ], [ for c in poll -> c.X[1] ])

[<Fact>]
let ``a search remembers from turn to turn`` () =
    let walk =
        Search.unfold "walk" (fun k _ -> [ CreateVector.Dense [| 3.0 - k; 3.0 |] ], k + 1.0) 1.0

    let last =
        square
        |> Problem.startingAt [ 3.0; 3.0 ]
        |> Mads.start
            (Strategies.Mads
             |> Strategy.withSearch walk
             |> Strategy.withMeshRule MeshRule.Fine)
            1
            [ Stop.MaxEvaluations 4 ]
        |> Mads.run (fun x -> [ x[0] ])

    Assert.Equal<float list>([ 3.0; 2.0; 1.0; 0.0 ], [ for trial in State.history last -> trial.X[0] ])

[<Fact>]
let ``a surrogate has its cost, and survives added constraints`` () =
    let aided = square |> Problem.withSurrogate 20.0 onDisc |> Problem.withConstraints 1

    let last =
        aided
        |> Mads.start Strategies.Default 1 [ Stop.MaxEvaluations 60 ]
        |> Mads.run onDisc

    Assert.Equal(20.0, (nonNull aided.Surrogate).CallsPerEvaluation)
    Assert.Contains("surrogate", origins last)

[<Fact>]
let ``a poll of one's own that looks one way is caught`` () =
    let onward =
        Strategies.Mads
        |> Strategy.withPoll (Poll.create (fun step -> [ step.FrameSize ]))

    let state = disc |> Mads.start onward 1 [] |> Mads.search |> Mads.evaluate onDisc
    Assert.False(Invariant.pollSpansPositively state)

[<Property(Replay = "(1,3)", MaxTest = 30)>]
let ``no search can break the invariants`` (seed: int) (FsCheck.NormalFloat reach) =
    let wild =
        Search.create "wild" (fun step -> [
            step.Centre
            + step.FrameSize.Map(fun size -> reach * size * step.Random.Normal())
        ])

    let rec holds state =
        match state with
        | Stopped _ -> true
        | Running ->
            let step = Mads.ask 1 state
            let next = Mads.evaluate onDisc step

            Invariant.areOnMesh step
            && Invariant.pollSpansPositively next
            && Invariant.barrierKeepsOrder state next
            && holds next

    disc
    |> Mads.start (Strategies.Mads |> Strategy.withSearch wild) seed [ Stop.MaxEvaluations 40 ]
    |> holds

[<Fact>]
let ``an objective that always throws is no silent None`` () =
    let error =
        Assert.Throws<System.InvalidOperationException>(fun () ->
            square |> Mads.minimize 5 (fun _ -> failwith "no licence") |> ignore)

    Assert.Contains("no licence", error.Message)

[<Fact>]
let ``start points replace, and earlier evaluations add up`` () =
    let known x = [ Blackbox.evaluate (fun _ -> [ 1.0 ]) [ x; x ] ]

    let problem =
        square
        |> Problem.startingAt [ 3.0; 3.0 ]
        |> Problem.startingAtEach [ [ 1.0; 1.0 ]; [ 2.0; 2.0 ] ]
        |> Problem.knowing (known 0.0)
        |> Problem.knowing (known 0.5)

    Assert.Equal<float>([ 1.0; 2.0 ], [ for x in problem.Starts -> x[0] ])
    Assert.Equal<float>([ 0.0; 0.5 ], [ for e in problem.Known -> e.X[0] ])

[<Fact>]
let ``every stop reaches its setting`` () =
    let stops = [ Stop.MaxAllEvaluations 7; Stop.MaxFailedStarts 3; Stop.MinMeshSize 0.5 ]
    let limits = (Mads.start Strategies.Mads 1 stops square).Stopping

    Assert.Equal((7, 3, 0.5), (limits.MaxAllEvaluations.Value, limits.MaxFailedStarts, (nonNull limits.MinMeshSize)[0]))

let private threeSteps =
    Search.ofPlan "three steps" (fun step ->
        plan {
            let! first = Round.evaluate (step.Centre + 0.25)

            for k in 2 .. step.Dimension + 1 do
                let! _ = Round.evaluate (Point.toVector first.Value.X + 0.25 * float k)
                ()
        })

[<Fact>]
let ``a plan's rounds come in order, and a state in mid-plan can be stepped twice`` () =
    let blackbox = Blackbox.ofObjective (fun x -> x.Sum())

    let strategy =
        Strategies.Mads
        |> Strategy.withSearch threeSteps
        |> Strategy.withMeshRule MeshRule.Fine

    let midway =
        square
        |> Problem.startingAt [ 0.0; 0.0 ]
        |> Mads.start strategy 1 [ Stop.MaxEvaluations 4 ]
        |> Mads.states blackbox
        |> Seq.item 3

    for _ in 1..2 do
        let points = [
            for trial in (Mads.run blackbox midway).History -> System.Math.Round(trial.X[0], 6)
        ]

        Assert.Equal<float>([ 0.0; 0.25; 0.75; 1.0 ], points)

[<Fact>]
let ``a search added to the default is called within three groups, and every part has a name`` () =
    let strategy =
        Strategies.Default
        |> Strategy.withSearch threeSteps
        |> Strategy.withoutMember "detour"
        |> Strategy.withOrdering (Ordering.by (fun _ x -> x[0]))

    let last =
        square
        |> Problem.startingAt [ 0.0; 0.0 ]
        |> Mads.start strategy 1 [ Stop.MaxEvaluations 9 ]
        |> Mads.run (Blackbox.ofObjective (fun x -> (x - 1.0).L2Norm()))

    Assert.Contains("three steps", [ for part in (Result last).Contributions -> part.Origin ])
    Assert.Equal(List.length (Strategy.members Strategies.Default) - 1, List.length (Strategy.members strategy))
    Assert.Contains("ordering: custom ordering", string strategy)
