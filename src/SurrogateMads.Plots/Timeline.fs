/// When each call of the blackbox ran.
module internal SurrogateMads.Plots.Timeline

open System
open Plotly.NET
open SurrogateMads.Running
open SurrogateMads.Plots.Figure

/// More bars than this are each under a pixel wide, and slow a browser.
let private mostCalls = 2000

type private Call = {
    Start: DateTimeOffset
    End: DateTimeOffset
    Origin: string
    HasFailed: bool
    Number: int
}

let hasTimes (record: RunRecord) =
    record.Entries |> Seq.exists _.Start.HasValue

let private callsOf (record: RunRecord) =
    [|
        for trial, entry in Seq.zip record.State.History record.Entries do
            if entry.Start.HasValue && entry.Duration.HasValue then
                {
                    Start = entry.Start.Value
                    End = entry.Start.Value + entry.Duration.Value
                    Origin = Trials.originOf record trial
                    HasFailed = not (Trials.works trial)
                    Number = Trials.numberOf trial
                }
    |]
    // The points of a block share one call.
    |> Array.distinctBy (fun call -> call.Start, call.End)
    |> Array.sortBy _.Start

/// A journal names no worker, so each call goes to the first row that is free.
let private rowsOf (calls: Call array) =
    let busyUntil = ResizeArray<DateTimeOffset>()

    calls
    |> Array.map (fun call ->
        // A start and a duration come from two clocks, so calls in turn may seem to overlap a little.
        let slack = min (TimeSpan.FromMilliseconds 1.0) ((call.End - call.Start) / 2.0)

        match busyUntil.FindIndex(fun until -> until <= call.Start + slack) with
        | -1 ->
            busyUntil.Add call.End
            busyUntil.Count
        | free ->
            busyUntil[free] <- call.End
            free + 1)

let ofRecord (record: RunRecord) : GenericChart =
    if not (hasTimes record) then
        invalidArg (nameof record) "A timeline needs the times of a journal."

    let all = callsOf record
    let calls = all[max 0 (all.Length - mostCalls) ..]
    let rows = rowsOf calls
    let workers = Array.max rows
    let length = (calls |> Seq.map _.End |> Seq.max) - calls[0].Start

    let busy =
        calls
        |> Array.sumBy (fun call -> (call.End - call.Start) / max length (TimeSpan 1L))

    let unitName, unit =
        if length.TotalHours > 3.0 then
            "Hours", TimeSpan.FromHours 1.0
        elif length.TotalMinutes > 3.0 then
            "Minutes", TimeSpan.FromMinutes 1.0
        else
            "Seconds", TimeSpan.FromSeconds 1.0

    [
        for origin, own in Array.zip calls rows |> Array.groupBy (fun (call, _) -> call.Origin) do
            trace "bar" [
                "name" => literal origin
                "orientation" => "h"
                "base" => [| for call, _ in own -> (call.Start - all[0].Start) / unit |]
                "x" => [| for call, _ in own -> (call.End - call.Start) / unit |]
                "y" => Array.map snd own
                "width" => 0.7
                "hovertext" => [| for call, _ in own -> $"evaluation {call.Number}" |]
                "hoverinfo" => "text+name"
                "marker"
                => group [
                    "color" => PartStyle.colourOf origin
                    "line"
                    => group [
                        "color" => "white"
                        "width" => if calls.Length < 100 * workers then 0.5 else 0.0
                    ]
                ]
            ]
        if calls |> Array.exists _.HasFailed then
            markers 6 "failed" [ "marker" => group [ "color" => "black"; "symbol" => "x"; "size" => 7 ] ] [
                for call, row in Array.zip calls rows do
                    if call.HasFailed then
                        (call.End - all[0].Start) / unit, float row
            ]
    ]
    |> chartOfHeight
        (Math.Clamp(130 + 26 * workers, 180, 520))
        (heading "When each call ran" [
            $"""{Words.counted workers "worker"}, busy for {Words.percent (busy / float workers)} of the time."""
            if calls.Length < all.Length then
                $"These are the last {Words.whole calls.Length} of {Words.whole all.Length} calls."
        ])
        [
            "xaxis" => axis $"{unitName} since the first call" []
            "yaxis"
            => axis "Worker" [
                "range" => [ float workers + 0.6; 0.4 ]
                "tick0" => 1
                "dtick" => 1 + workers / 20
                "showgrid" => false
            ]
            "barmode" => "overlay"
            "showlegend" => true
            legendBelow
        ]
