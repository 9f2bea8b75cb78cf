/// PublicApiAnalyzers is for C#, so this keeps the same record of the F# libraries.
module SurrogateMads.FSharp.Tests.PublicApiTests

open System
open System.IO
open System.Reflection
open Xunit

let rec private nameOf (kind: Type) =
    match kind.GenericTypeArguments with
    | [||] -> kind.Name
    | arguments -> $"""{kind.Name.Split('`')[0]}<{String.Join(", ", Array.map nameOf arguments)}>"""

let private surface (assembly: Assembly) =
    let declared =
        BindingFlags.DeclaredOnly
        ||| BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance

    List.sort [
        for kind in assembly.GetExportedTypes() do
            for method in kind.GetMethods declared do
                let parameters = [ for p in method.GetParameters() -> nameOf p.ParameterType ]
                $"""{kind.FullName}.{method.Name}({String.Join(", ", parameters)}) -> {nameOf method.ReturnType}"""
    ]

[<Theory>]
[<InlineData("SurrogateMads.FSharp")>]
[<InlineData("SurrogateMads.Plots")>]
let ``The public surface is the recorded one`` (project: string) =
    let recorded =
        Directory.GetFiles(Path.Combine(__SOURCE_DIRECTORY__, "../../src", project), "PublicAPI.*.txt")
        |> Seq.collect File.ReadAllLines
        |> List.ofSeq

    let actual = surface (Assembly.Load project)

    let changes = [
        for line in List.except actual recorded -> $"gone: {line}"
        for line in List.except recorded actual -> $"new: {line}"
    ]

    Assert.True(changes.IsEmpty, String.Join('\n', changes))
