using System.Globalization;

namespace SurrogateMads.Running;

/// <summary>One call on the cluster: a folder with its input, and a numbered folder for each submission.</summary>
/// <remarks>
/// A submission's name follows from its folder, which exists before sbatch is called. So a driver that is killed at any
/// moment leaves enough to find the job again.
/// </remarks>
internal sealed class Job
{
    private const string Prefix = "surrogatemads-";

    private readonly string folder;

    private Job(string folder, Point[] points) => (this.folder, Points) = (folder, points);

    public Point[] Points { get; }

    /// <summary>The submissions begun so far, by this driver and by earlier ones.</summary>
    public int Attempts { get; private set; }

    /// <summary>Slurm's name for the latest submission.</summary>
    public string Name => $"{Path.GetFileName(folder)}.{Attempts}";

    private string ResultFolder => Path.Combine(folder, Attempts.ToString(CultureInfo.InvariantCulture));

    public static Job Create(string parent, IReadOnlyList<Point> points)
    {
        string folder = Directory.CreateDirectory(Path.Combine(parent, $"{Prefix}{Guid.NewGuid():N}")).FullName;
        File.WriteAllText(InputIn(folder), Numbers.Rows(points));
        return new(folder, [.. points]);
    }

    /// <summary>The calls that an earlier driver has left. One whose input is gone or damaged has no points.</summary>
    public static List<Job> LeftIn(string parent) =>
        [
            .. from folder in Directory.EnumerateDirectories(parent, Prefix + "*")
            where Guid.TryParseExact(Path.GetFileName(folder)[Prefix.Length..], "N", out _)
            select new Job(folder, PointsIn(folder)) { Attempts = Directory.GetDirectories(folder).Length },
        ];

    /// <summary>Prepares the next submission.</summary>
    /// <returns>The path of its script.</returns>
    public string Prepare(BlackboxCommand command)
    {
        Attempts++;
        string script = Path.Combine(Directory.CreateDirectory(ResultFolder).FullName, "job.sh");
        File.WriteAllText(script, JobScript.For(command, InputIn(folder), ResultFolder));
        return script;
    }

    public JobResult? Result(TimeSpan? timeout) => JobResult.Read(ResultFolder, timeout);

    public void Remove() => Leftovers.Remove(folder);

    private static string InputIn(string folder) => Path.Combine(folder, "x.txt");

    private static Point[] PointsIn(string folder) =>
        File.Exists(InputIn(folder))
            ?
            [
                .. File.ReadLines(InputIn(folder))
                    .Select(line => Point.Of([.. line.Split(' ').Select(word => Numbers.Parse(word) ?? double.NaN)])),
            ]
            : [];
}
