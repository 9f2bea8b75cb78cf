namespace SurrogateMads.FSharp

open MathNet.Numerics.LinearAlgebra
open SurrogateMads

/// Problems whose blackbox also takes inputs that are drawn, and not chosen.
[<RequireQualifiedAccess>]
module Robust =
    /// Runs every design in the same scenarios, so many draws of the uncertain inputs, and takes one statistic of each
    /// output over them. A design counts against the budget once for each scenario.
    let create
        (scenarios: int)
        (seed: int)
        (uncertain: UncertainInput seq)
        (statistics: Statistic seq)
        (problem: Problem)
        : RobustProblem =
        RobustProblem(problem, uncertain, statistics, scenarios, int64 seed)

    /// The problem to minimise.
    let problem (robust: RobustProblem) : Problem = robust.Problem

    /// That problem's blackbox, from a function of a design and a scenario. A design fails if any scenario does.
    let blackbox (simulate: Vector<float> -> Vector<float> -> float list) (robust: RobustProblem) : Blackbox =
        let combined =
            robust.Blackbox(fun x scenario -> Blackbox.success (simulate (Point.toVector x) (Point.toVector scenario)))

        fun x ->
            match combined.Invoke(Point.ofSeq x) with
            | :? Outcome.Success as success -> List.ofSeq success.Values
            | outcome -> failwith (outcome :?> Outcome.Failure).Reason
