namespace SurrogateMads.Running;

/// <summary>A blackbox is set up wrongly, so that no point could work. The message is for the user.</summary>
public sealed class BlackboxException(string message, Exception? cause = null) : Exception(message, cause);
