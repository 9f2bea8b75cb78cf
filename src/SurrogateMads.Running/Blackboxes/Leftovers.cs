namespace SurrogateMads.Running;

/// <summary>Removes a run's own files and folders.</summary>
internal static class Leftovers
{
    public static void Remove(string folder, bool withContent = true) =>
        Attempt(() => Directory.Delete(folder, withContent));

    public static void RemoveFile(string path) => Attempt(() => File.Delete(path));

    /// <summary>Does a chore on the run's own files, which the run can do without.</summary>
    public static void Attempt(Action chore)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its failure must not cost the run an answer or its result.
        }
    }
}
