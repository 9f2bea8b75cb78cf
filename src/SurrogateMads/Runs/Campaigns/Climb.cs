namespace SurrogateMads;

/// <summary>
/// Maximises an <see cref="Acquisition"/> in variables of every kind: the best of some wide moves from the leaders, and
/// then a random climb with the one-fifth rule. It lives for one step.
/// </summary>
internal sealed class Climb(Outlook outlook, Posterior posterior)
{
    /// <summary>The moves of each stage, for each variable and three more.</summary>
    private const int WideMoves = 6,
        ClimbingMoves = 20;

    /// <summary>The share of one variable's moves that span its range, and so find a bound at once.</summary>
    private const double Leaps = 0.3;

    private readonly Acquisition acquisition = new(outlook, posterior);
    private readonly Mesh mesh = CampaignStepper.MeshAround(outlook.State, posterior.Focus.X);
    private (Point? X, (double Violation, double Loss) Merit) best = (null, (double.PositiveInfinity, 0));

    private RandomSource Random => outlook.Random;

    private Problem Problem => outlook.Problem;

    /// <summary>
    /// How far the ordered variables may go, in the samples' extents. A front may lie anywhere, and noise needs a wide
    /// base; but another category is best judged near the point that is known.
    /// </summary>
    private double Reach =>
        Problem switch
        {
            { HasSeveralObjectives: true } => 4,
            { IsNoisy: true } => 2.5,
            _ => 0.5,
        };

    /// <summary>
    /// Null if it finds no point. Under noise a known point competes with the new ones, and is repeated if it wins.
    /// </summary>
    public Candidate? Top()
    {
        int group = Math.Min(Problem.Free.Length, 20) + 3;
        for (int k = 0; k < WideMoves * group; k++)
            Try(Varied(Start(), 2 * Math.Pow(0.05, Random.Uniform())));
        for (var (k, length) = (0, 0.3); k < ClimbingMoves * group; k++)
            length = Math.Min(length * (Try(Varied(best.X ?? posterior.Focus.X, length)) ? 1.5 : 0.93), 1);
        if (best.X is not { } x)
            return null;
        return outlook.IsNew(x) ? new(x, Origins.Guide, posterior.Focus.X) : new(x, Origins.Replicate, x);
    }

    private bool Try(Point point)
    {
        Point x = Problem.Rested(mesh.Project(point, posterior.Focus.X));
        bool isOpen = outlook.IsNew(x) || (Problem.IsNoisy && outlook.State.History.Find(x)?.Values is not null);
        if (!isOpen || !x.All(double.IsFinite) || posterior.Reach(x) > Reach || !Problem.IsAdmissible(x))
            return false;
        var merit = acquisition.Merit(x);
        bool gains = merit.CompareTo(best.Merit) < 0;
        best = gains ? (x, merit) : best;
        return gains;
    }

    /// <summary>A leader, or a point between two.</summary>
    private Point Start()
    {
        (Point a, Point b) = (AnyLeader(), AnyLeader());
        double[] way = posterior.Embedding.Of(b).Minus(posterior.Embedding.Of(a));
        return posterior.Embedding.Moved(a, way.Times(Random.Uniform() < 0.5 ? 0 : Random.Uniform()));

        Point AnyLeader() => outlook.Leaders[Random.Below(outlook.Leaders.Count)].X;
    }

    /// <summary>A step of all the ordered variables in the model's metric, or a change of one variable.</summary>
    private Point Varied(Point x, double length)
    {
        int i = Problem.Free[Random.Below(Problem.Free.Length)];
        (Variable variable, Ruler ruler) = (Problem.Variables[i], Problem.RulerOf(i));
        if (variable.IsCategorical)
            return With(Random.Below((int)variable.Upper + 1));
        Point moved = posterior.Embedding.Moved(x, posterior.Step(length, Random));
        if (Random.Uniform() < 0.5)
            return moved;
        double change =
            Random.Uniform() < Leaps
                ? 3 * Random.Normal() * mesh.InitialFrameSize[i]
                : Math.Sqrt(Problem.Free.Length) * ruler.Change(x[i], moved[i]);
        return With(variable.Towards(x[i], ruler.Moved(x[i], change)));

        Point With(double value) => [.. x.Select((own, k) => k == i ? value : own)];
    }
}
