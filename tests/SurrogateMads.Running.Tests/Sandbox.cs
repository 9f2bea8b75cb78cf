using System.Globalization;
using System.Text.Json;
using SurrogateMads.Cli;

namespace SurrogateMads.Running.Tests;

/// <summary>A problem folder of one test's own. Its name has a blank, which no path may mind.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("problem folder ").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>A parameter file, whose lines are separated by | and whose blackbox is a shell script.</summary>
    public string Parameters(string lines, string script = "echo 0")
    {
        Write("bb.sh", $"cat \"$1\" >> '{PathOf("calls.txt")}'\n{script}\n");
        return Write("param.txt", $"{lines.Replace('|', '\n')}\nBB_EXE \"$sh bb.sh\"\n");
    }

    public RunPlan Read(string lines) => ParameterFile.Read(Parameters(lines));

    /// <summary>The points that the script of <see cref="Parameters"/> was given.</summary>
    public Point[] Calls => File.Exists(PathOf("calls.txt")) ? Rows("calls.txt") : [];

    public Point[] Rows(string name) =>
        [
            .. File.ReadLines(PathOf(name))
                .Select(line =>
                    Point.Of([.. line.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))])
                ),
        ];

    public static string Awk(string program) => $"exec awk -v OFMT=%.17g '{{ {program} }}' \"$1\"";

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

/// <summary>What one call of the tool gave.</summary>
internal sealed record ToolCall(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static Task<ToolCall> Of(params string[] args) => Of(args, isLive: false, CancellationToken.None);

    public static async Task<ToolCall> Of(string[] args, bool isLive, CancellationToken cancellation)
    {
        using StringWriter output = new(),
            error = new();
        int status = await Tool.RunAsync(args, new(output, error, isLive), cancellation);
        return new(status, output.ToString(), error.ToString());
    }
}

internal static class Repository
{
    public static string PathOf(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder!.FullName, "SurrogateMads.sln")))
            folder = folder.Parent;
        return Path.Combine(folder.FullName, name);
    }
}
