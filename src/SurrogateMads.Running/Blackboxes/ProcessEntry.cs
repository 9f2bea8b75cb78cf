using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace SurrogateMads.Running;

/// <summary>A live process in the table of a Unix system.</summary>
/// <param name="Id">Its id, which a later process may get too.</param>
/// <param name="Parent">Its parent's id.</param>
/// <param name="Session">Its session; empty if the system does not tell.</param>
/// <param name="Birth">When and where it began, which tells it from any other process with that id.</param>
internal sealed record ProcessEntry(int Id, int Parent, string Session, string Birth)
{
    /// <summary>Positions in /proc/PID/stat, counted from the field after the name.</summary>
    private const int ParentField = 1,
        SessionField = 3,
        StartTimeField = 19;

    private static readonly bool HasProc = OperatingSystem.IsLinux() && File.Exists("/proc/self/stat");

    private static readonly string Boot = HasProc ? Read("sys/kernel/random/boot_id").Trim() : Environment.MachineName;

    public bool IsAlive => Find(Id)?.Birth == Birth;

    /// <summary>Null if it has ended, even if it has not been reaped.</summary>
    public static ProcessEntry? Find(int id) => HasProc ? FromProc(id) : FromPs($"-p{id}").FirstOrDefault();

    public static List<ProcessEntry> All() =>
        HasProc
            ?
            [
                .. Directory
                    .EnumerateDirectories("/proc")
                    .Select(folder => int.TryParse(Path.GetFileName(folder), out int id) ? FromProc(id) : null)
                    .OfType<ProcessEntry>(),
            ]
            : FromPs("-A");

    /// <summary>Whether it was started with this variable. Only Linux tells.</summary>
    public bool Has(string variable, string value) =>
        HasProc && Read($"{Id}/environ").Contains($"{variable}={value}\0", StringComparison.Ordinal);

    private static ProcessEntry? FromProc(int id)
    {
        string stat = Read($"{id}/stat");
        string[] fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return fields.Length > StartTimeField && fields[0] is not ("Z" or "X")
            ? new(id, Number(fields[ParentField]), fields[SessionField], $"{Boot}/{fields[StartTimeField]}")
            : null;
    }

    private static List<ProcessEntry> FromPs(string selection)
    {
        if (!File.Exists("/bin/ps"))
            return [];
        var start = new ProcessStartInfo("/bin/ps", [selection, "-opid=", "-oppid=", "-ostat=", "-olstart="])
        {
            RedirectStandardOutput = true,
            Environment = { ["LC_ALL"] = "C", ["TZ"] = "UTC" },
        };
        using Process ps = Process.Start(start)!;
        return
        [
            .. from line in ps.StandardOutput.ReadToEnd().Split('\n')
            let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            where words is [_, _, [not 'Z', ..], ..]
            select new ProcessEntry(Number(words[0]), Number(words[1]), "", $"{Boot}/{string.Join('-', words[3..])}"),
        ];
    }

    private static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);

    private static string Read(string name)
    {
        try
        {
            return Encoding.Latin1.GetString(File.ReadAllBytes($"/proc/{name}"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It has ended meanwhile, or belongs to another user.
            return "";
        }
    }
}
