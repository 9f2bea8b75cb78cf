namespace SurrogateMads.Plots

open Plotly.NET
open SurrogateMads
open SurrogateMads.Running

/// Charts of what a run evaluated. For a result, pass its `State`.
[<RequireQualifiedAccess>]
module RunPlot =
    /// The best feasible objective after each evaluation, marked by the step that found it. If the run began
    /// infeasible, a second panel has the least violation until then.
    let convergence (state: State) : GenericChart =
        ProgressCharts.convergence (RunRecord.Of state)

    /// The best feasible objective after each evaluation, for several named runs on one problem. Runs of one name, such
    /// as those of several seeds, are drawn as their median and their range, from when all are feasible.
    let comparison (runs: (string * State) seq) : GenericChart =
        ProgressCharts.comparison (List.ofSeq runs)

    /// The objective at every evaluation, in the colour of the part that proposed it. Infeasible points are hollow, and
    /// failures have a row of their own. Of more than 4,000 it draws an even share.
    let evaluations (state: State) : GenericChart =
        ProgressCharts.evaluations (RunRecord.Of state)

    /// Each part's evaluations, improvements and gain; with several objectives, its points of the front.
    let contributions (state: State) : GenericChart =
        ProgressCharts.contributions (RunRecord.Of state)

    /// A line for each evaluation, through its first ten variables and its three main outputs, with the best marked.
    let parallelCoordinates (state: State) : GenericChart = ParallelChart.ofState state

    /// A bar for each of the last 2,000 calls, in a row for each worker. The record must be that of a journal, since a
    /// state has no times.
    let timeline (record: RunRecord) : GenericChart = Timeline.ofRecord record

    /// The mesh, the frame and the poll in the first two variables, with a slider over the iterations of these states.
    /// One iteration alone is drawn close up. A mesh too fine to draw is left out.
    let mesh (states: State seq) : GenericChart = MeshChart.ofStates states

    /// The Pareto front of a run with several objectives; of more than three, the first three.
    let front (state: State) : GenericChart = FrontChart.ofState state
