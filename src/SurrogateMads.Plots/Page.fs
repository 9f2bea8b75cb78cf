/// A page that holds its own style and scripts.
module internal SurrogateMads.Plots.Page

open System.IO
open System.Reflection
open Giraffe.ViewEngine
open Plotly.NET

let private resource (assembly: Assembly) (isWanted: string -> bool) =
    let name = assembly.GetManifestResourceNames() |> Array.find isWanted
    use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
    reader.ReadToEnd()

let private plotly =
    lazy resource typeof<GenericChart>.Assembly (fun name -> name.Contains "plotly" && name.EndsWith ".min.js")

let private own (name: string) =
    rawText (resource typeof<Scale>.Assembly ((=) name))

let chart (position: int) (chart: GenericChart) =
    // In JSON a < can only be within a string, where its escape keeps it from closing the script.
    let figure = (GenericChart.toFigureJson chart).Replace("<", "\\u003c")

    div [ _class "chart" ] [
        div [ _id $"chart{position}" ] []
        script [] [ rawText $"Plotly.newPlot('chart{position}', {figure});" ]
    ]

let document (heading: string) (content: XmlNode list) =
    html [ _lang "en" ] [
        head [] [
            meta [ _charset "utf-8" ]
            title [] [ str heading ]
            style [] [ own "page.css" ]
            script [] [ rawText plotly.Value ]
            script [] [ own "sorting.js" ]
        ]
        body [] (h1 [] [ str heading ] :: content)
    ]
    |> RenderView.AsString.htmlDocument
