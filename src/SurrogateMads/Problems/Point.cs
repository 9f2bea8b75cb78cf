using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace SurrogateMads;

/// <summary>An immutable vector of numbers. Write one as a collection: <c>Point x = [1, 2];</c></summary>
/// <remarks>Two points are equal when their coordinates are; 0 equals -0. Safe to share between threads.</remarks>
[CollectionBuilder(typeof(Point), nameof(Of))]
public sealed class Point : IReadOnlyList<double>, IEquatable<Point>
{
    private readonly double[] coordinates;

    private Point(double[] coordinates) => this.coordinates = coordinates;

    /// <summary>The number of coordinates.</summary>
    public int Count => coordinates.Length;

    /// <summary>The coordinates, without a copy.</summary>
    public ReadOnlySpan<double> Span => coordinates;

    /// <summary>One coordinate, counted from 0.</summary>
    public double this[int index] => coordinates[index];

    /// <summary>A point with a copy of these coordinates.</summary>
    public static Point Of(params ReadOnlySpan<double> coordinates) => new(coordinates.ToArray());

    /// <summary>A point that takes over an array, which the caller must not change afterwards.</summary>
    internal static Point Own(double[] coordinates) => new(coordinates);

    /// <summary>A fresh array of the coordinates.</summary>
    public double[] ToArray() => [.. coordinates];

    /// <inheritdoc/>
    public bool Equals(Point? other) => other is not null && Span.SequenceEqual(other.Span);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Point);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (double coordinate in coordinates)
            hash.Add(coordinate);
        return hash.ToHashCode();
    }

    /// <summary>The coordinates in brackets, at full precision, in any locale.</summary>
    public override string ToString() =>
        $"({string.Join(", ", coordinates.Select(c => c.ToString(CultureInfo.InvariantCulture)))})";

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)coordinates).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
