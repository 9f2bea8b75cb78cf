namespace SurrogateMads.Studies;

/// <summary>A point whose coordinates count from 1, so that a formula reads as it was published.</summary>
internal readonly struct OneBased(Point point)
{
    public int Count => point.Count;

    public double this[int index] => point[index - 1];
}
