namespace SurrogateMads.FSharp

open System.Collections.Immutable
open SurrogateMads

/// What the convergence theory needs of every run, for property tests of your own parts.
[<RequireQualifiedAccess>]
module Invariant =
    let private points (vectors: #seq<float> seq) : Point list = [ for x in vectors -> Point.ofSeq x ]

    /// Whether the candidates of a step are allowed, and on the mesh through an evaluated point.
    let areOnMesh (candidates: Candidate list, state: State) : bool =
        Invariants.AreOnMesh(Proposal(state, candidates.ToImmutableArray()))

    /// The same, but `None` if no candidate is off the mesh and one is where doubles cannot tell.
    let meshVerdict (candidates: Candidate list, state: State) : bool option =
        Invariants.MeshVerdict(Proposal(state, candidates.ToImmutableArray()))
        |> Option.ofNullable

    /// Whether every vector is a combination of these with no negative weight.
    let spanPositively (directions: #seq<float> seq) : bool =
        Invariants.SpanPositively(points directions)

    /// Whether the state's poll spans its free variables positively.
    let pollSpansPositively (state: State) : bool = Invariants.PollSpansPositively state

    /// Whether the threshold has not risen, no incumbent has worsened, and none dominates another.
    let barrierKeepsOrder (earlier: State) (later: State) : bool =
        Invariants.BarrierKeepsOrder(earlier, later)

    /// Whether these points determine one quadratic of least squares.
    let poisedForRegression (sample: #seq<float> seq) : bool = Poisedness.ForRegression(points sample)

    /// Whether these points determine one interpolating quadratic of least curvature.
    let poisedForMinimumFrobeniusNorm (sample: #seq<float> seq) : bool =
        Poisedness.ForMinimumFrobeniusNorm(points sample)
