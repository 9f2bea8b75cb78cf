namespace SurrogateMads.Running;

/// <summary>A parameter file, a cache or a CSV file cannot be used.</summary>
/// <param name="diagnostic">The place and the cause, which are also the message.</param>
public sealed class InputFileException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    /// <summary>The place and the cause.</summary>
    public Diagnostic Diagnostic { get; } = diagnostic;
}

/// <summary>Something to say about a place in a file. Immutable, and compared by value.</summary>
/// <param name="File">The file's path.</param>
/// <param name="Line">The line, from 1; null for the file as a whole.</param>
/// <param name="Message">What is wrong there.</param>
public sealed record Diagnostic(string File, int? Line, string Message)
{
    /// <summary><c>file:line: message</c>, as compilers write it.</summary>
    public override string ToString() => Line is null ? $"{File}: {Message}" : $"{File}:{Line}: {Message}";
}
