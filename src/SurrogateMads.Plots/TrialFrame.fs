namespace SurrogateMads.Plots

open System
open Microsoft.Data.Analysis
open SurrogateMads
open SurrogateMads.Running

/// A history as a data frame of Microsoft.Data.Analysis, with a row for each trial and the columns of its CSV file.
[<RequireQualifiedAccess>]
module TrialFrame =
    let internal ofTrials (record: RunRecord) (trials: Trial array) : DataFrame =
        let problem = record.State.Problem
        let entryOf (trial: Trial) = record.Entries[trial.Index]

        let numbers (cell: Trial -> float option) (name: string) : DataFrameColumn =
            DoubleDataFrameColumn(name, Array.map (cell >> Option.toNullable) trials)

        let texts (cell: Trial -> string | null) (name: string) : DataFrameColumn =
            StringDataFrameColumn(name, Array.map cell trials)

        let failure (trial: Trial) : string | null =
            match trial.Outcome with
            | :? Outcome.Failure as failure -> failure.Reason
            | _ -> null

        let start (trial: Trial) =
            Option.ofNullable (entryOf trial).Start |> Option.map _.UtcDateTime

        let columns: (string -> DataFrameColumn) list = [
            for i, variable in Seq.indexed problem.Variables do
                if variable.Labels.IsEmpty then
                    numbers (fun trial -> Some trial.X[i])
                else
                    texts (fun trial -> variable.TextOf trial.X[i])
            for j in 0 .. problem.Outputs.Length - 1 do
                numbers (fun trial -> Option.ofObj trial.Values |> Option.map (fun values -> values[j]))
            fun name -> BooleanDataFrameColumn(name, trials |> Array.map _.IsFeasible)
            texts failure
            texts (fun trial -> (entryOf trial).Origin)
            fun name -> PrimitiveDataFrameColumn<DateTime>(name, Array.map (start >> Option.toNullable) trials)
            numbers (fun trial -> Option.ofNullable (entryOf trial).Duration |> Option.map _.TotalSeconds)
        ]

        DataFrame(Seq.map2 (<|) columns record.Columns)

    /// The frame of a record. That of a journal has each call's start, in UTC, and its seconds.
    let ofRecord (record: RunRecord) : DataFrame =
        ofTrials record (Array.ofSeq record.State.History)

    /// The frame of a state, whose times are empty. A choice's cells hold its labels.
    let ofState (state: State) : DataFrame = ofRecord (RunRecord.Of state)
