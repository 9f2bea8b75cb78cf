using System.Security.Cryptography;
using System.Text;

namespace SurrogateMads.Running;

/// <summary>A file or a folder that each call gets as it is.</summary>
/// <param name="Source">Its full path.</param>
/// <param name="IsLinked">Whether all calls share it.</param>
internal sealed record Supply(string Source, bool IsLinked)
{
    public string Name => Path.GetFileName(Source);

    public string Description => IsLinked ? $"the link {Name}" : $"the copied {Name}";

    /// <summary>Whether a name in the call's folder is this one, or lies below it.</summary>
    public bool Holds(string name) => name.Split(Path.DirectorySeparatorChar)[0] == Name;

    public void WriteTo(string folder)
    {
        foreach (var (name, source) in Entries())
        {
            string target = Path.Combine(folder, name),
                real = FileNames.Real(source);
            if (IsEntered(source))
                Directory.CreateDirectory(target);
            else if (Directory.Exists(real))
                Directory.CreateSymbolicLink(target, real);
            else if (IsLinked || (source != Source && !File.Exists(real)))
                File.CreateSymbolicLink(target, real);
            else if (new FileInfo(real).Length > 0)
                File.Copy(real, target);
            else
            {
                // A pipe has no length either, and copying it would never end.
                File.WriteAllBytes(target, []);
            }
        }
    }

    /// <summary>Of the names and the contents. A link is for what is too large to copy, and so to read.</summary>
    public byte[] Hash()
    {
        using var all = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (name, source) in Entries())
        {
            all.AppendData(Encoding.UTF8.GetBytes(name.Replace(Path.DirectorySeparatorChar, '/') + '\0'));
            if (IsLinked || FilePart.Length(FileNames.Real(source)) == 0)
                continue;
            using FileStream file = File.OpenRead(source);
            all.AppendData(SHA256.HashData(file));
        }

        return all.GetHashAndReset();
    }

    /// <summary>A link to a folder within a copied one stays a link, since it may lead in a circle.</summary>
    private bool IsEntered(string source) =>
        !IsLinked && Directory.Exists(source) && (source == Source || new DirectoryInfo(source).LinkTarget is null);

    private IEnumerable<(string Name, string Source)> Entries() => Entries(Name, Source);

    private IEnumerable<(string Name, string Source)> Entries(string name, string source) =>
        (IsEntered(source) ? Directory.GetFileSystemEntries(source) : [])
            .Order(StringComparer.Ordinal)
            .SelectMany(entry => Entries(Path.Combine(name, Path.GetFileName(entry)), entry))
            .Prepend((name, source));
}
