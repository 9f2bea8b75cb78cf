namespace SurrogateMads.Plots

open System.IO
open Giraffe.ViewEngine
open Plotly.NET
open SurrogateMads
open SurrogateMads.Studies

/// Pages that hold their own script, and so work offline.
[<RequireQualifiedAccess>]
module Report =
    let private plotly =
        lazy
            let assembly = typeof<GenericChart>.Assembly

            let name =
                assembly.GetManifestResourceNames()
                |> Array.find (fun name -> name.Contains "plotly" && name.EndsWith ".min.js")

            use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
            reader.ReadToEnd()

    let private drawn (position: int) (chart: GenericChart) =
        // In JSON a < can only be within a string, where its escape keeps it from closing the script.
        let figure = (GenericChart.toFigureJson chart).Replace("<", "\\u003c")

        div [] [
            div [ _id $"chart{position}" ] []
            script [] [ rawText $"Plotly.newPlot('chart{position}', {figure});" ]
        ]

    let private document (heading: string) (content: XmlNode list) =
        html [ _lang "en" ] [
            head [] [
                meta [ _charset "utf-8" ]
                title [] [ str heading ]
                style [] [
                    rawText "body{font-family:sans-serif;max-width:50em;margin:1em auto}th,td{padding:.1em 1em .1em 0}"
                ]
                script [] [ rawText plotly.Value ]
            ]
            body [] (h1 [] [ str heading ] :: content)
        ]
        |> RenderView.AsString.htmlDocument

    /// A page of these charts.
    let ofCharts (heading: string) (charts: GenericChart seq) : string =
        document heading (charts |> Seq.mapi drawn |> List.ofSeq)

    /// A page of a study: each section's table, its profiles at each tolerance that some run met, and its peers.
    let ofStudy (heading: string) (sections: StudySection seq) : string =
        document heading [
            for number, section in Seq.indexed sections do
                let solvers = [ yield! section.Scorecards; for peer in section.Peers -> peer.Scorecard ]
                h2 [] [ str section.Title ]
                pre [] [ str section.Table ]

                for level, tolerance in Seq.indexed Scoring.Tolerances do
                    if
                        solvers
                        |> List.exists (fun solver -> solver.DataProfile(tolerance, infinity) > 0.0)
                    then
                        let position = 2 * (number * Scoring.Tolerances.Length + level)
                        drawn position (ProfilePlot.data tolerance solvers)
                        drawn (position + 1) (ProfilePlot.performance tolerance solvers)

                rawText (Tables.pairs [ for peer in section.Peers -> peer.Name, $"{peer.Version}. {peer.Method}." ])
        ]

    /// A page of a run's history: its best point, its convergence or its front, and its commonest failures.
    let ofState (heading: string) (state: State) : string =
        let failures = [
            for trial in state.History do
                match trial.Outcome with
                | :? Outcome.Failure as failure -> failure.Reason
                | _ -> ()
        ]

        let commonest =
            failures |> List.countBy id |> List.sortByDescending snd |> List.truncate 10

        document heading [
            rawText (
                Tables.pairs (
                    Tables.outcome state
                    @ [ "Evaluations", string state.History.Count; "Failed", string failures.Length ]
                )
            )
            drawn
                0
                (if state.Problem.HasSeveralObjectives then
                     RunPlot.front state
                 else
                     RunPlot.convergence state)
            if not failures.IsEmpty then
                h2 [] [ str "Commonest failures" ]
                rawText (Tables.pairs [ for reason, count in commonest -> string count, reason ])
        ]
