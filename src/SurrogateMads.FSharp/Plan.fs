namespace SurrogateMads.FSharp

open MathNet.Numerics.LinearAlgebra
open SurrogateMads
open SurrogateMads.Toolkit

/// Builds `plan { ... }`, in which each `let!` is a round of evaluations. A plan must change nothing outside itself,
/// since a state may be stepped twice: so it loops by `for` or by recursion.
type PlanBuilder internal () =
    /// The plan that gives a value at once.
    member _.Return(value: 'T) : Plan<'T> = Plan<'T>.op_Implicit value

    /// Goes on with another plan.
    member _.ReturnFrom(plan: Plan<'T>) : Plan<'T> = plan

    /// The plan that does nothing.
    member this.Zero() : Plan<unit> = this.Return(())

    /// A plan, and then the one that is chosen from its value.
    member _.Bind(plan: Plan<'T>, next: 'T -> Plan<'Next>) : Plan<'Next> = plan.Then next

    /// A plan that is made when it starts.
    member _.Delay(make: unit -> Plan<'T>) : Plan<'T> = Plan.From(fun _ -> make ())

    /// One plan after another.
    member _.Combine(first: Plan<unit>, second: Plan<'T>) : Plan<'T> = first.Then(fun () -> second)

    /// A plan for each item in turn.
    member this.For(items: 'T seq, body: 'T -> Plan<unit>) : Plan<unit> =
        let rec from rest =
            match rest with
            | [] -> this.Zero()
            | item :: later -> (body item).Then(fun () -> from later)

        from (List.ofSeq items)

/// The builder of plans.
[<AutoOpen>]
module PlanExpression =
    /// A search of several rounds, as a sequence. `Search.ofPlan` runs it.
    let plan: PlanBuilder = PlanBuilder()

/// The rounds of a plan. `SurrogateMads.Toolkit` has the numerical tools.
[<RequireQualifiedAccess>]
module Round =
    /// The state at this moment of the plan.
    let state: Plan<State> = Plan.From(fun context -> plan.Return context.State)

    /// Evaluates these points, at once if there are workers. Each gives its trial, old or new, unless it was refused.
    let evaluateAll (points: Vector<float> list) : Plan<Trial option list> =
        Plan.From(fun context ->
            Plan.Evaluate(context.Centre, List.map Point.ofSeq points).Select(Seq.map Option.ofObj >> List.ofSeq))

    /// The same for one point.
    let evaluate (point: Vector<float>) : Plan<Trial option> =
        (evaluateAll [ point ]).Select List.head
