namespace SurrogateMads.Tests;

public class MeshTests
{
    private static readonly Problem Square = Problem.Within([0, 0], [10, 100]);
    private static readonly Mesh First = Mesh.Initial(Square, MeshRule.Adaptive, [5, 50]);

    [Fact]
    public void The_mesh_test_rejects_a_point_off_the_mesh()
    {
        Assert.True(First.Contains([7.5, 30], anchor: [5.5, 50]));
        Assert.True(First.Contains([10, 30], anchor: [5.5, 50]));
        Assert.False(First.Contains([7.501, 30], anchor: [5.5, 50]));
        Assert.False(First.Contains([7.5, 35], anchor: [5.5, 50]));
    }

    [Fact]
    public void The_finest_mesh_still_rejects_half_a_step()
    {
        Mesh mesh = First;
        while (!mesh.IsFinest)
            mesh = mesh.Refined();
        Assert.True(mesh.Contains([5 + 3 * mesh.Size[0], 50], [5, 50]));
        Assert.False(mesh.Contains([5 + 2.5 * mesh.Size[0], 50], [5, 50]));
    }

    [Fact]
    public void A_failure_halves_the_frame_and_quarters_the_mesh()
    {
        Assert.Equal([1, 10], First.FrameSize);
        Assert.Equal([0.25, 2.5], First.Refined().Refined().FrameSize);
        Assert.Equal([0.0625, 0.625], First.Refined().Refined().Size);
    }

    [Fact]
    public void A_success_widens_only_the_variables_that_moved() =>
        Assert.Equal([2, 10], First.Enlarged([5, 50], [6, 50.1]).FrameSize);

    [Seeded]
    public void Projection_lands_on_the_nearest_mesh_point_and_stays_there(Draw draw)
    {
        Mesh mesh = Enumerable.Range(0, 4 * draw.Dimension).Aggregate(First, (m, _) => m.Refined());
        Point anchor = [5 + draw.Number(), 50 + draw.Number()],
            x = [5 + 4 * draw.Number(), 50 + 40 * draw.Number()];
        Point projected = mesh.Project(x, anchor);
        Assert.True(mesh.Contains(projected, anchor));
        Assert.All([0, 1], i => Assert.InRange(Math.Abs(projected[i] - x[i]), 0, 0.55 * mesh.Size[i]));
        Assert.Equal(projected, mesh.Project(projected, anchor));
    }
}
