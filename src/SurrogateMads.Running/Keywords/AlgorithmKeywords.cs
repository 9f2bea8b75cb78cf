using static SurrogateMads.Running.Keyword;

namespace SurrogateMads.Running;

/// <summary>The rows of <see cref="Keywords.All"/> that choose and vary the strategy.</summary>
internal static class AlgorithmKeywords
{
    /// <summary>The largest seed that a double holds exactly.</summary>
    private const long MaxSeed = (1L << 53) - 1;

    public static Keyword[] All =>
        [
            Honoured(
                "STRATEGY",
                $"The algorithm: {string.Join(", ", Strategies.All.Select(strategy => strategy.Name))}.",
                (d, e) => (d.Strategy, d.StrategyLine) = (Strategies.Named(e.Word()), e.Line)
            ),
            Honoured(
                "SURROGATE_MODEL",
                $"The model of STRATEGY led: {string.Join(", ", Strategies.Models.Select(model => model.Name))}.",
                (d, e) => d.Strategy = d.Strategy.WithModel(Strategies.ModelNamed(e.Word()))
            ),
            Honoured(
                "MIN_FEASIBILITY_PROBABILITY",
                "The p_c of FORMULATION SP2. Default: 0.5.",
                StrategyReader.LeastProbability
            ),
            Honoured(
                "FORMULATION",
                "The subproblem of a model's search: SP1 to SP8, and its lambda (default: 0).",
                StrategyReader.Formulation
            ),
            Repeatable(
                "DIRECTION_TYPE",
                "The poll: ORTHO 2N, ORTHO N+1, COORDINATE or GPS N+1.",
                StrategyReader.Directions
            ),
            Honoured(
                "EVAL_QUEUE_SORT",
                "The poll's order: QUADRATIC_MODEL, DIR_LAST_SUCCESS, SURROGATE or HYBRID_MODEL.",
                StrategyReader.Ordering
            ),
            Honoured(
                "HYBRID_RHO",
                "The hybrid model's box, as a multiple of the poll's. Default: 2.",
                StrategyReader.Rho
            ),
            Honoured(
                "EVAL_OPPORTUNISTIC OPPORTUNISTIC_EVAL",
                "Whether a success ends the poll.",
                (d, e) => d.Strategy = d.Strategy with { IsOpportunistic = e.Boolean() }
            ),
            Honoured(
                "LH_SEARCH",
                "Two counts of Latin-hypercube points: at the first iteration, and at each later one.",
                StrategyReader.LatinHypercube
            ),
            Repeatable(
                "INITIAL_FRAME_SIZE INITIAL_POLL_SIZE",
                "A vector of sizes: a typical change of each variable.",
                (d, e) => d.Variables.InitialFrame.Read(d, e)
            ),
            Repeatable(
                "INITIAL_MESH_SIZE",
                "A vector of sizes. Times the root of n, it gives the first frame sizes not set.",
                (d, e) => d.Variables.InitialMesh.Read(d, e)
            ),
            Honoured(
                "SEED",
                "The random seed. Default: 0; -1 picks a new one for each run.",
                (d, e) => d.Seed = Seed(d, e)
            ),
            Honoured(
                "LH_EVAL",
                "Evaluate a Latin hypercube of this many points, and do not optimise.",
                StrategyReader.SampleOnly
            ),
        ];

    private static long Seed(Draft draft, Entry entry) =>
        entry.Phrase is "-1" or "DIFF" ? draft.PickSeed() : entry.Whole(entry.Word(), 0, MaxSeed);
}
