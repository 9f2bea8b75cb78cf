using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SurrogateMads.Running;

/// <summary>The system calls that a file which must survive needs, and that .NET lacks or muffles.</summary>
internal static class Disk
{
    /// <summary>F_GETFL, F_SETFL and O_APPEND on Linux.</summary>
    private const int GetFlags = 3,
        SetFlags = 4,
        Appends = 0x400;

    private const int Interrupted = 4;

    /// <summary>Returns when what was written is on the disk.</summary>
    /// <remarks>On Unix .NET ignores a failure of fsync, which is how NFS reports a full disk or quota.</remarks>
    /// <exception cref="IOException">It is not there.</exception>
    public static void Flush(FileStream file)
    {
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
        if (!OperatingSystem.IsWindows())
            Flush(file.SafeFileHandle);
    }

    /// <summary>Makes a file's new name survive a power cut.</summary>
    /// <exception cref="IOException">The folder cannot be written to the disk.</exception>
    public static void FlushFolderOf(string path)
    {
        using SafeFileHandle? folder = OpenUnlocked(Path.GetDirectoryName(FileNames.Real(path)) ?? path);
        if (folder is not null)
            Flush(folder);
    }

    /// <summary>On Linux, sends every write to the file's end, so that it cannot overwrite another writer's.</summary>
    public static void AppendOnly(FileStream file)
    {
        if (OperatingSystem.IsLinux() && Control(file.SafeFileHandle, GetFlags, 0) is >= 0 and var flags)
            _ = Control(file.SafeFileHandle, SetFlags, flags | Appends);
    }

    /// <summary>
    /// A handle for reading, without the lock that .NET takes; null on Windows, or if it cannot be had.
    /// </summary>
    public static SafeFileHandle? OpenUnlocked(string path) =>
        !OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(path + '\0'), flags: 0) is >= 0 and var descriptor
            ? new(descriptor, ownsHandle: true)
            : null;

    private static void Flush(SafeFileHandle handle)
    {
        int error;
        do error = Synchronize(handle) == 0 ? 0 : Marshal.GetLastPInvokeError();
        while (error == Interrupted);

        // EINVAL, ENOSYS, and ENOTSUP on macOS and Linux: a device or a file system that has nothing to flush.
        if (error is not (0 or 22 or 38 or 45 or 95))
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Synchronize(SafeFileHandle file);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(SafeFileHandle file, int command, int argument);
}
