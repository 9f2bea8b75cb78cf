namespace SurrogateMads.Running;

/// <summary>Removes a run's own files and folders.</summary>
internal static class Leftovers
{
    public static void Remove(string folder, bool withContent = true) =>
        Attempt(() => Directory.Delete(folder, withContent));

    public static void RemoveFile(string path) => Attempt(() => File.Delete(path));

    private static void Attempt(Action removal)
    {
        try
        {
            removal();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover that cannot be removed must not cost the run an answer or its result.
        }
    }
}
