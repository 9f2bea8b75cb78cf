namespace SurrogateMads.FSharp

open MathNet.Numerics.LinearAlgebra
open SurrogateMads

/// The outputs at a point, in the problem's order. An exception or a NaN fails that point alone.
type Blackbox = Vector<float> -> float list

/// Between the core's points and MathNet's vectors.
[<RequireQualifiedAccess>]
module Point =
    /// The point with these coordinates.
    let ofSeq (coordinates: float seq) : Point =
        Point.Of(System.ReadOnlySpan(Seq.toArray coordinates))

    /// A copy that the caller may change.
    let toVector (point: Point) : Vector<float> =
        CreateVector.DenseOfArray(point.ToArray())

/// Blackboxes from plain functions.
[<RequireQualifiedAccess>]
module Blackbox =
    /// The blackbox whose one output is this function.
    let ofObjective (objective: Vector<float> -> float) : Blackbox = fun x -> [ objective x ]

    let internal success (outputs: float list) : Outcome = Outcome.Success(Point.ofSeq outputs)

    let internal toFunc (blackbox: Blackbox) : System.Func<Point, Outcome> =
        System.Func<_, _>(Point.toVector >> blackbox >> success)

    /// Calls it once. An exception becomes a failed evaluation.
    let evaluate (blackbox: Blackbox) (x: float seq) : Evaluation =
        let point = Point.ofSeq x
        Evaluation(point, Outcome.From(toFunc blackbox, point))

/// Patterns for the core's values.
[<AutoOpen>]
module Patterns =
    /// A trial: its point and objective; those and its violation; or its point and why it failed.
    let (|Feasible|Infeasible|Failed|)
        (trial: Trial)
        : Choice<Vector<float> * float, Vector<float> * float * float, Vector<float> * string> =
        let x = Point.toVector trial.X

        match trial.Outcome with
        | :? Outcome.Failure as failure -> Failed(x, failure.Reason)
        | _ when trial.IsFeasible -> Feasible(x, trial.Objective)
        | _ -> Infeasible(x, trial.Objective, trial.Violation + trial.ExtremeViolation)

    /// A state that can go on, or the reason why it has stopped.
    let (|Running|Stopped|) (state: State) : Choice<unit, string> =
        match state.StopReason with
        | null -> Running
        | reason -> Stopped reason.Message

/// What a state knows.
[<RequireQualifiedAccess>]
module State =
    /// The best feasible trial.
    let best (state: State) : Trial option = Option.ofObj (Result(state).Best)

    /// The best feasible trial, or else the least infeasible.
    let closest (state: State) : Trial option = Option.ofObj state.Barrier.Closest

    /// The infeasible incumbent of the progressive barrier.
    let infeasible (state: State) : Trial option = Option.ofObj state.Barrier.Infeasible

    /// Every trial, the earliest first.
    let history (state: State) : Trial list = List.ofSeq state.History

    /// With several objectives, the Pareto front.
    let front (state: State) : Trial list = List.ofSeq state.Front

    /// The frame size of each variable.
    let frameSize (state: State) : Vector<float> = Point.toVector state.Mesh.FrameSize

    /// The mesh size of each variable.
    let meshSize (state: State) : Vector<float> = Point.toVector state.Mesh.Size

    /// The best point, or that there is none, and why the run stopped.
    let describe (state: State) : string = Result(state).ToString()
