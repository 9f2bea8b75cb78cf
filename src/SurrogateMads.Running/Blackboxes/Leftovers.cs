namespace SurrogateMads.Running;

/// <summary>Removes a run's own folders.</summary>
internal static class Leftovers
{
    public static void Remove(string folder, bool withContent = true)
    {
        try
        {
            Directory.Delete(folder, withContent);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover that cannot be removed must not cost the run its result.
        }
    }
}
