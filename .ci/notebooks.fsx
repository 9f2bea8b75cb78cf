// Gives the notebooks in one folder the outputs of their runs in another, with each chart as a picture, and checks
// them. With --check it leaves the files alone, and checks their saved outputs too. .ci/notebooks runs it.
#r "nuget: SurrogateMads.Plots"

open System
open System.Diagnostics
open System.IO
open System.Net
open System.Text.Encodings.Web
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open SurrogateMads.Plots

let savedFolder, runFolder = fsi.CommandLineArgs[1], fsi.CommandLineArgs[2]
let onlyChecks = Array.contains "--check" fsi.CommandLineArgs
let mostBytes = 600_000

type Output =
    | Text of string
    | Html of string
    | Chart of figure: string

/// The format allows a text to be one string or a list of lines.
let textOf (node: JsonNode) =
    match node with
    | :? JsonArray as lines -> lines |> Seq.map string |> String.concat ""
    | _ -> string node

let linesOf (text: string) =
    Regex.Split(text, "(?<=\n)") |> Array.filter ((<>) "")

let codeCells (notebook: JsonNode) = [
    for cell in notebook["cells"].AsArray() do
        if string cell["cell_type"] = "code" then
            cell
]

let read (folder: string) (name: string) =
    JsonNode.Parse(File.ReadAllText(Path.Combine(folder, name)))

let outputOf (name: string) (output: JsonNode) =
    match string output["output_type"], output["data"] with
    | "stream", _ when string output["name"] = "stdout" -> Text(textOf output["text"])
    | _, null -> failwith $"{name} gave a warning or an error: {output}"
    | _, data when isNull data["text/html"] -> Text(textOf data["text/plain"])
    | _, data ->
        let html = textOf data["text/html"]

        let figure =
            Regex.Match(WebUtility.HtmlDecode html, @"var data = (.*);\s+var layout = (.*);")

        if figure.Success then
            Chart $"{{ data: {figure.Groups[1]}, layout: {figure.Groups[2]} }}"
        else
            Html html

/// What a cell leaves on view. Loading packages only prints feeds and paths. The runner records each update of a
/// display as one more output, and a printed line in several pieces.
let outputsOf (name: string) (cell: JsonNode) =
    let source = textOf cell["source"]
    let outputs = [ for output in cell["outputs"].AsArray() -> outputOf name output ]

    if source.Contains "#r \"nuget:" then
        []
    elif source.Contains ").Update" then
        [ List.last outputs ]
    else
        (outputs, [])
        ||> List.foldBack (fun output later ->
            match output, later with
            | Text first, Text second :: rest -> Text(first + second) :: rest
            | _ -> output :: later)

/// Each figure's media type and Base64, from one start of Chromium. A smooth field is far smaller as a JPEG.
let pictures (figures: string list) =
    let script =
        $$"""<pre id="pictures"></pre><script>(async () => {
            for (const figure of [{{(String.concat "," figures).Replace("<", "\\u003c")}}]) {
                const { width, height } = figure.layout;
                const format = figure.data.some(trace => trace.zsmooth) ? "jpeg" : "png";
                const picture = await Plotly.toImage(figure, { format, width, height });
                document.getElementById("pictures").append(`picture ${picture}\n`);
            }
        })();</script>"""

    let page = Path.GetFullPath(Path.Combine(runFolder, "pictures.html"))
    let empty = Report.ofCharts "Pictures" []
    File.WriteAllText(page, empty.Insert(empty.LastIndexOf "</body>", script))

    let arguments = [
        yield! [ "--headless"; "--disable-gpu"; "--no-first-run"; "--disable-sync" ]
        yield! [ "--disable-background-networking"; "--disable-component-update" ]
        if Environment.IsPrivilegedProcess then
            "--no-sandbox"
        yield! [ $"--user-data-dir={page}.profile"; "--virtual-time-budget=600000" ]
        yield! [ "--dump-dom"; Uri(page).AbsoluteUri ]
    ]

    use browser =
        Process.Start(
            ProcessStartInfo("chromium", arguments, RedirectStandardOutput = true, RedirectStandardError = true)
        )

    let complaints = browser.StandardError.ReadToEndAsync()

    let drawn = [
        for found in Regex.Matches(browser.StandardOutput.ReadToEnd(), @"picture data:(image/\w+);base64,(\S+)") ->
            found.Groups[1].Value, found.Groups[2].Value
    ]

    if drawn.Length <> figures.Length then
        failwith $"Chromium drew {drawn.Length} of {figures.Length} charts.\n{complaints.Result}"

    Map(List.zip figures drawn)

let runs = [
    for path in Array.sort (Directory.GetFiles(runFolder, "*.ipynb")) do
        let name = Path.GetFileName path
        name, List.map (outputsOf name) (codeCells (read runFolder name))
]

let pictureOf =
    runs
    |> List.collect (snd >> List.concat)
    |> List.choose (function
        | Chart figure -> Some figure
        | _ -> None)
    |> pictures

let toJson (output: Output) : obj =
    let shown (mediaType: string) (content: obj) = {|
        data = dict [ (mediaType, content) ]
        metadata = obj ()
        output_type = "display_data"
    |}

    match output with
    | Text text -> {|
        name = "stdout"
        output_type = "stream"
        text = linesOf text
      |}
    | Html html -> shown "text/html" (linesOf html)
    | Chart figure -> shown (fst pictureOf[figure]) (snd pictureOf[figure])

let refreshed (name: string) (outputs: Output list list) =
    let notebook = read savedFolder name

    for k, (cell, own) in List.indexed (List.zip (codeCells notebook) outputs) do
        cell["execution_count"] <- JsonValue.Create(k + 1)
        cell["outputs"] <- JsonSerializer.SerializeToNode(List.map toJson own)

    let encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping

    notebook.ToJsonString(JsonSerializerOptions(WriteIndented = true, IndentSize = 1, Encoder = encoder))
    + "\n"

/// For each cell, the media type and the content of each output.
let contents (notebook: string) = [
    for cell in codeCells (JsonNode.Parse notebook) ->
        [
            for output in cell["outputs"].AsArray() do
                match output["data"] with
                | null -> string output["output_type"], textOf output["text"]
                | data -> yield! [ for entry in data.AsObject() -> entry.Key, textOf entry.Value ]
        ]
]

let forbidden = [
    "a script or a frame", @"<(script|iframe)"
    "a network address", @"\w://|\b\d{1,3}(\.\d{1,3}){3}\b|localhost"
    "a path", @"(?<![\w<)])/[\w.-]+/|\b[A-Z]:\\"
]

let faultsOf (notebook: string) = [
    let bytes, outputs =
        Text.Encoding.UTF8.GetByteCount notebook, List.concat (contents notebook)

    let images, texts =
        outputs |> List.partition (fun (mediaType, _) -> mediaType.StartsWith "image/")

    if bytes >= mostBytes then
        $"has {bytes} bytes, and must have under {mostBytes}"

    if images.IsEmpty then
        "has no picture"

    for _, text in texts do
        for what, pattern in forbidden do
            let found = Regex.Match(text, pattern)

            if found.Success then
                $"shows {what}: {found.Value}"
]

let faults = [
    for name, outputs in runs do
        let path, fresh = Path.Combine(savedFolder, name), refreshed name outputs
        let own = faultsOf fresh
        yield! [ for fault in own -> $"{name}, when run, {fault}" ]

        if onlyChecks then
            let saved, kinds = File.ReadAllText path, contents >> List.map (List.map fst)
            yield! [ for fault in faultsOf saved -> $"{name}, as saved, {fault}" ]

            if kinds saved <> kinds fresh then
                $"{name} has saved outputs of other kinds than it gives. Run .ci/notebooks --save."
        elif own.IsEmpty then
            File.WriteAllText(path, fresh)
]

List.iter (eprintfn "%s") faults
exit (min 1 faults.Length)
