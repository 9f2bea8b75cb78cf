namespace SurrogateMads.Running;

/// <summary>A journal cannot be opened, read, resumed or written. The message is for the user.</summary>
/// <param name="diagnostic">The place and the cause, which are also the message.</param>
/// <param name="cause">The system's error, if there is one.</param>
public sealed class JournalException(Diagnostic diagnostic, Exception? cause = null)
    : IOException(diagnostic.ToString(), cause)
{
    /// <summary>The place and the cause.</summary>
    public Diagnostic Diagnostic { get; } = diagnostic;
}
