/// The house style, over Plotly's own schema.
module internal SurrogateMads.Plots.Figure

open Plotly.NET
open Plotly.NET.LayoutObjects

type Properties = (string * objnull) list

let (=>) (name: string) (value: 'T) : string * objnull = name, box value

let group (properties: Properties) = dict properties

/// Plotly reads some HTML in its labels, and users' names must stay text.
let literal (text: string) =
    text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")

/// JSON has no NaN or infinity, and Plotly leaves a gap for null.
let numbers (values: float seq) : objnull array = [|
    for value in values -> if System.Double.IsFinite value then box value else null
|]

/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
let colour (k: int) =
    [|
        "#0072B2"
        "#D55E00"
        "#009E73"
        "#CC79A7"
        "#E69F00"
        "#56B4E9"
        "#000000"
    |][k % 7]

let private symbol (k: int) =
    [|
        "circle"
        "square"
        "diamond"
        "triangle-up"
        "cross"
        "x"
        "star"
        "triangle-down"
    |][k % 8]

let private dash (k: int) =
    [| "solid"; "dash"; "dot"; "dashdot" |][k % 4]

let grid (count: int) (lower: float, upper: float) = [|
    for k in 0 .. count - 1 -> lower + (upper - lower) * float k / float (count - 1)
|]

let trace (kind: string) (properties: Properties) : Trace =
    let trace: Trace = if kind = "scatter3d" then Trace3D kind else Trace2D kind

    for name, value in properties do
        trace.SetProperty(name, nonNull value)

    trace

let private scatter (name: string) (points: (float * float) seq) (style: Properties) =
    let points = Seq.toArray points

    trace
        "scatter"
        ([
            "name" => literal name
            "x" => numbers (Seq.map fst points)
            "y" => numbers (Seq.map snd points)
         ]
         @ style)

/// Series k has a dash or a symbol of its own, as well as a colour.
let line (k: int) (shape: string) (name: string) (more: Properties) (points: (float * float) seq) =
    scatter
        name
        points
        ([
            "mode" => "lines"
            "line" => group [ "color" => colour k; "dash" => dash k; "shape" => shape ]
         ]
         @ more)

let markers (k: int) (name: string) (more: Properties) (points: (float * float) seq) =
    scatter
        name
        points
        ([
            "mode" => "markers"
            "marker" => group [ "color" => colour k; "symbol" => symbol k; "size" => 8 ]
         ]
         @ more)

let axis (title: string) (properties: Properties) : LinearAxis =
    let axis = LinearAxis.init (Title = Title.init (Text = literal title))

    for name, value in
        [
            "gridcolor" => "#e5e5e5"
            "zeroline" => false
            "automargin" => true
            "exponentformat" => "e"
        ]
        @ properties do
        axis.SetProperty(name, nonNull value)

    axis

let logarithmic: Properties = [ "type" => "log"; "tickformat" => ".3~g" ]

let chart (layout: Properties) (traces: Trace list) : GenericChart =
    let own =
        Layout.init (Width = 760, Height = 460, PlotBGColor = Color.fromString "white")

    for name, value in
        ("margin" => Margin.init (Top = 40, Bottom = 50, Left = 60, Right = 20))
        :: layout do
        own.SetProperty(name, nonNull value)

    GenericChart.ofTraceObjects false traces |> GenericChart.setLayout own
