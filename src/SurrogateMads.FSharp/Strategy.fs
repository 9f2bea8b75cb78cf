namespace SurrogateMads.FSharp

open System.Collections.Immutable
open MathNet.Numerics.LinearAlgebra
open SurrogateMads

/// What a search, a poll or an ordering may look at. Its random numbers keep a run reproducible.
type Step = {
    /// The run so far.
    State: State
    /// The poll centre.
    Centre: Vector<float>
    /// The frame size of each variable.
    FrameSize: Vector<float>
    /// Valid only during the call.
    Random: RandomSource
}

module internal Step =
    let ofContext (context: StepContext) : Step = {
        State = context.State
        Centre = Point.toVector context.Centre.X
        FrameSize = State.frameSize context.State
        Random = context.Random
    }

/// Searches of your own. `Searches` has the built-in ones.
[<RequireQualifiedAccess>]
module Search =
    /// A search with a memory: the function gives the points to try, and what to remember for its next turn.
    let rec unfold
        (name: string)
        (suggest: 'Memory -> Step -> Vector<float> list * 'Memory)
        (memory: 'Memory)
        : ISearch = {
        new ISearch with
            member _.Name = name

            member _.Suggest context =
                let points, next = suggest memory (Step.ofContext context)
                let proposed = [ for x in points -> Point.ofSeq x ]
                Suggestion(proposed.ToImmutableArray(), Successor = unfold name suggest next)
    }

    /// A search from one function. Its points are projected on the mesh, so it cannot break convergence.
    let create (name: string) (suggest: Step -> Vector<float> list) : ISearch =
        unfold name (fun () step -> suggest step, ()) ()

    /// The search that solves this formulation on this model.
    let onModel (formulation: Formulation) (model: IModel) : ISearch = Searches.Model(model, formulation)

/// Polls of your own. `Polls` has the built-in ones.
[<RequireQualifiedAccess>]
module Poll =
    /// A poll from its directions, in units of the frame, which should span positively.
    let create (directions: Step -> Vector<float> list) : IPoll = {
        new IPoll with
            member _.Directions context = [| for d in directions (Step.ofContext context) -> Point.ofSeq d |]
    }

/// Orderings of your own. `Orderings` has the built-in ones.
[<RequireQualifiedAccess>]
module Ordering =
    /// Tries the poll point with the least key first.
    let by (key: Step -> Vector<float> -> 'Key) : IOrdering when 'Key: comparison = {
        new IOrdering with
            member _.Order(context, points) =
                let keyOf = key (Step.ofContext context)
                points |> List.ofSeq |> List.sortBy (Point.toVector >> keyOf) |> Seq.ofList
    }

/// Variations on a strategy, such as `Strategies.Mads`.
[<RequireQualifiedAccess>]
module Strategy =
    let private rebuilt name (searches: ISearch seq) poll ordering meshRule (strategy: Strategy) : Strategy =
        Strategy(
            name,
            searches.ToImmutableArray(),
            poll,
            ordering,
            MeshRule = meshRule,
            IsOpportunistic = strategy.IsOpportunistic,
            Restarts = strategy.Restarts
        )

    /// The same strategy under this name.
    let withName (name: string) (s: Strategy) : Strategy =
        rebuilt name s.Searches s.Poll s.Ordering s.MeshRule s

    /// The same strategy with this search after its own.
    let withSearch (search: ISearch) (s: Strategy) : Strategy =
        rebuilt s.Name (s.Searches.Add search) s.Poll s.Ordering s.MeshRule s

    /// The same strategy with this poll.
    let withPoll (poll: IPoll) (s: Strategy) : Strategy =
        rebuilt s.Name s.Searches poll s.Ordering s.MeshRule s

    /// The same strategy with this order of the poll.
    let withOrdering (ordering: IOrdering) (s: Strategy) : Strategy =
        rebuilt s.Name s.Searches s.Poll ordering s.MeshRule s

    /// The same strategy on this mesh.
    let withMeshRule (rule: MeshRule) (s: Strategy) : Strategy =
        rebuilt s.Name s.Searches s.Poll s.Ordering rule s
