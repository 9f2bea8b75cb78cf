namespace SurrogateMads.FSharp

open SurrogateMads
open SurrogateMads.Running

/// What `Run.Journal` has written. A run may be writing to the file meanwhile.
[<RequireQualifiedAccess>]
module Journal =
    /// Its evaluations, as for `Problem.knowing`.
    let evaluations (path: string) : Evaluation list = List.ofSeq (Journal.Read path)

    /// Its problem and its trials, with their origins and times, for a table or a report.
    let record (path: string) : RunRecord = RunRecord.Read path
