/// An output over two variables, on the plane through the best point.
module internal SurrogateMads.Plots.ContourChart

open Plotly.NET
open SurrogateMads
open SurrogateMads.Plots.Figure

/// A grid of points over two sides of a region, in rows.
type Plane = {
    Region: Region
    Across: int * Scale
    Up: int * Scale
    Xs: float array
    Ys: float array
    Points: Point array array
}

let plane (region: Region) (across: int * Scale) (up: int * Scale) =
    let xs, ys = Region.steps 51 region across, Region.steps 51 region up

    {
        Region = region
        Across = across
        Up = up
        Xs = xs
        Ys = ys
        Points = [|
            for y in ys -> [| for x in xs -> Region.moved region [ fst across, x; fst up, y ] |]
        |]
    }

let over (plane: Plane) (value: Point -> float) =
    Array.map (Array.map value) plane.Points

let private contour (plane: Plane) (panel: int) (values: float array array) (style: Properties) =
    // Seven digits halve the size of a page, and no eye misses the rest.
    let short (value: float) = float (Words.rounded 7 value)

    let rows =
        values
        |> Array.map (Array.map (fun v -> if System.Double.IsFinite v then short v else v) >> numbers)

    trace "contour" ([ "x" => plane.Xs; "y" => plane.Ys; "z" => rows ] @ onPanel panel @ style)

/// Filled contours from white to this colour, with a bar of the scale's values beside the panel.
let shades (plane: Plane) (panel: int) (dark: string) (scale: Scale) (name: string) (values: float array array) =
    let lower, upper = Scale.along scale scale.Lower, Scale.along scale scale.Upper
    let step = (upper - lower) / 14.0
    let ticks = [ for value, text in Scale.ticks 7 scale -> Scale.along scale value, text ]

    contour plane panel (values |> Array.map (Array.map (max scale.Lower >> Scale.along scale))) [
        "name" => literal name
        "hoverinfo" => if scale.IsLogarithmic then "x+y" else "x+y+z"
        "colorscale" => [ [ box 0; box "#ffffff" ]; [ box 1; box dark ] ]
        "contours"
        => group [ "start" => lower + step; "end" => upper - step / 2.0; "size" => step ]
        "line" => group [ "width" => 0.5; "color" => "rgba(0,0,0,0.25)" ]
        "colorbar"
        => group (
            [ "x" => (if panel = 0 then 0.41 else 0.99); "thickness" => 10; "xpad" => 6 ]
            @ Scale.tickProperties ticks
        )
    ]

let private dots (plane: Plane) (panel: int) (points: Point seq) =
    let shown = ("showlegend" => (panel = 0)) :: onPanel panel
    let flat (x: Point) = x[fst plane.Across], x[fst plane.Up]
    let dot = "marker" => group [ "color" => "rgba(0,0,0,0.45)"; "size" => 4 ]

    [
        markers 6 "samples" (dot :: shown) (Seq.map flat points)
        SliceChart.bestMarker shown [ flat plane.Region.Centre.X ]
    ]

/// Two panels side by side, each under its caption, with the samples projected on both.
let pair (heading: Heading) (plane: Plane) (captions: string list) (points: Point seq) (traces: Trace list) =
    let side (_, scale: Scale) (more: Properties) =
        let ends = Scale.padded 0.02 scale

        Scale.axis
            5
            scale
            ([
                "showgrid" => false
                "showline" => true
                "mirror" => true
                "linecolor" => "#888888"
             ]
             @ Scale.range ends scale
             @ more)

    traces @ dots plane 0 points @ dots plane 1 points
    |> chart heading [
        "xaxis" => side plane.Across [ "domain" => [ 0.0; 0.41 ] ]
        "xaxis2" => side plane.Across [ "domain" => [ 0.58; 0.99 ]; "anchor" => "y2" ]
        "yaxis" => side plane.Up [ "domain" => [ 0.0; 0.94 ] ]
        "yaxis2"
        => side (fst plane.Up, { snd plane.Up with Name = "" }) [ "domain" => [ 0.0; 0.94 ]; "anchor" => "x2" ]
        "annotations"
        => [
            for k, caption in List.indexed captions ->
                group [
                    "text" => literal (Words.shortened 44 caption)
                    "xref" => $"""{axisId "x" k} domain"""
                    "yref" => "paper"
                    "x" => 0.5
                    "y" => 1
                    "showarrow" => false
                ]
        ]
        legendBelow
    ]

/// The sides between whose values a contour means something.
let orderedSides (region: Region) =
    Region.activeSides region
    |> Array.filter (fun (_, scale) -> scale.Levels.IsEmpty)

let ofResponse (landscape: Landscape) (response: Response) (across: int * Scale) (up: int * Scale) : GenericChart =
    let region, constraints, name =
        landscape.Region, Landscape.constraints landscape, response.AtBest.Name

    let plane = plane region across up
    let means = over plane (Response.meanAt region response)

    let errors =
        over plane (fun x ->
            let low, _, high = Response.bandAt region response x
            (high - low) / 2.0)

    let scaleOf (values: float array array) =
        (if response.Scale.IsLogarithmic then
             Scale.logarithmic
         else
             Scale.linear)
            name
            (Array.concat values)

    // Where the samples span decades, even shades would leave all the good ones in the first. Three decades
    // are shaded, since below that one point would take the rest.
    let meanScale =
        let sampled = Scale.ofValues name [ response.Scale.Lower; response.Scale.Upper ]

        let drawn =
            Scale.ofValues name (Array.concat means |> Array.map (max sampled.Lower))

        if sampled.IsLogarithmic && drawn.IsLogarithmic then
            {
                drawn with
                    Lower = max drawn.Lower (drawn.Upper / 1e3)
            }
        else
            scaleOf means

    let edges = [
        for position, limit in List.indexed constraints do
            let margins = over plane (Response.marginAt region limit)
            let colour = SliceChart.constraintColour position

            if margins |> Array.exists (Array.exists (fun margin -> margin < 0.0)) then
                contour plane 0 margins [
                    "name" => literal $"breaks {Words.shortened 24 limit.AtBest.Name}"
                    "hoverinfo" => "skip"
                    "contours" => group [ "type" => "constraint"; "operation" => ">"; "value" => 0 ]
                    "fillcolor" => translucent 0.22 colour
                    "line" => group [ "color" => colour; "width" => 2 ]
                ]
    ]

    let notes = [
        if region.Sides.Length > 2 then
            "The other variables stay at the best point, so the samples lie off this plane."
        if not edges.IsEmpty then
            "In a tinted area a constraint is predicted to break."
    ]

    let title = $"{name} over {(snd across).Name} and {(snd up).Name}"

    [
        shades plane 0 "#4A98C9" meanScale "model" means
        yield! edges
        shades plane 1 "#8C8C8C" (scaleOf errors) "band" errors
    ]
    |> pair
        (Landscape.heading title notes (response :: constraints) landscape)
        plane
        [ $"Predicted {name}"; "Half the width of its 95% band" ]
        landscape.Points
