using static SurrogateMads.Running.Keyword;

namespace SurrogateMads.Running;

/// <summary>The one list of keywords, which drives the reader, its suggestions and the manual's table.</summary>
internal static class Keywords
{
    /// <summary>The largest seed that a double holds exactly.</summary>
    private const long MaxSeed = (1L << 53) - 1;

    /// <summary>Lines are read in this order, not the file's, so a keyword may rely on those above it.</summary>
    public static Keyword[] All { get; } =
    [.. Problem(), .. Surrogate(), .. Algorithm(), .. Stops(), .. EffectKeywords.All, .. Others()];

    /// <summary>The row for a name in capitals, or null. An exact spelling goes before a family.</summary>
    public static Keyword? Find(string name) =>
        Array.Find(All, keyword => keyword.Spellings.Contains(name))
        ?? Array.Find(
            All,
            keyword =>
                keyword.Spellings.Any(family =>
                    family.EndsWith('*') && name.StartsWith(family[..^1], StringComparison.Ordinal)
                )
        );

    private static Keyword[] Problem() =>
        [
            Required(
                "DIMENSION",
                "The number of variables.",
                (d, e) => d.Variables = new(e.Count(1, Limits.Dimension))
            ),
            Required("BB_EXE", "The blackbox's command.", (d, e) => d.Command = CommandReader.Read(d, e)),
            Honoured(
                "EQUALITY_TOLERANCE",
                "How far from 0 an EQPB output may be. Default: 1e-6.",
                (d, e) => d.Equality = Output.Equality(e.Real(e.Word()))
            ),
            Honoured(
                "BB_OUTPUT_TYPE",
                "One of OBJ, PB, EB, EQPB or EXTRA_O for each output. Default: OBJ. Several OBJ give a Pareto front.",
                OutputTypes.Read
            ),
            Honoured(
                "BB_NOISY",
                "Whether the blackbox is random, so that points are repeated. Default: no.",
                (d, e) => d.IsNoisy = e.Boolean() && d.ForOneObjective(e, true)
            ),
            Repeatable(
                "ALLOWED_VALUES",
                "A variable's index, then the numbers that it may take.",
                (d, e) => d.Variables.Allow(e)
            ),
            Repeatable(
                "BB_INPUT_TYPE",
                "A vector of R (real), I (integer), B (binary) or C (unordered categories, from 0 to the upper bound).",
                (d, e) => d.Variables.Types(e)
            ),
            Repeatable("LOWER_BOUND", "A vector.", (d, e) => d.Variables.Lower.Read(d, e)),
            Repeatable("UPPER_BOUND", "A vector. Equal bounds fix a variable.", (d, e) => d.Variables.Upper.Read(d, e)),
            Repeatable("GRANULARITY", "A vector of steps; 0 for none.", (d, e) => d.Variables.Granularity.Read(d, e)),
            Repeatable("X0", "A start point, or a file of them. Default: a sample.", (d, e) => d.Starts.Read(d, e)),
            Repeatable(
                "FIXED_VARIABLE",
                "A vector, or indices alone to fix them at the first start point.",
                (d, e) => d.Variables.Fix(d, e)
            ),
        ];

    private static Keyword[] Surrogate() =>
        [
            Honoured(
                "SURROGATE_EXE SGTE_EXE",
                "A cheap program with the blackbox's protocol and outputs.",
                (d, e) => d.SurrogateCommand = CommandReader.Read(d, e)
            ),
            Honoured(
                "EVAL_SURROGATE_COST SGTE_COST",
                "How many of its calls count as one evaluation. Default: INF, which makes them free.",
                (d, e) =>
                    d.SurrogateCallsPerEvaluation = e.Real(e.Word()) is >= 1 and var calls
                        ? calls
                        : throw e.Error("It must be at least 1.")
            ),
            Honoured(
                "SURROGATE_MAX_BLOCK_SIZE",
                "The most points in one of its calls. Default: 1.",
                (d, e) => d.SurrogateBlockSize = e.Limit(1) ?? int.MaxValue
            ),
        ];

    private static Keyword[] Algorithm() =>
        [
            Honoured(
                "STRATEGY",
                "The algorithm, by name.",
                (d, e) => (d.Strategy, d.StrategyLine) = (Strategies.Named(e.Word()), e.Line)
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
        ];

    private static Keyword[] Stops() =>
        [
            Honoured(
                "MAX_BB_EVAL",
                "The budget of evaluations, failed ones included.",
                (d, e) => d.Stopping = d.Stopping with { MaxEvaluations = e.Limit(0) }
            ),
            Honoured(
                "MAX_EVAL",
                "Also a budget, since no point is proposed twice. The smaller one applies.",
                (d, e) =>
                    d.Stopping = d.Stopping with
                    {
                        MaxEvaluations = new[] { e.Limit(0), d.Stopping.MaxEvaluations }.Min(),
                    }
            ),
            Honoured(
                "MAX_ITERATIONS",
                "The most iterations.",
                (d, e) => d.Stopping = d.Stopping with { MaxIterations = e.Limit(0) }
            ),
            Honoured(
                "MAX_TIME",
                "Seconds after which no evaluation starts.",
                (d, e) => d.Options = d.Options with { TimeLimit = Duration(e) }
            ),
            Honoured(
                "F_TARGET",
                "Stop at a feasible objective at or under this.",
                (d, e) => d.Stopping = d.Stopping with { Target = d.ForOneObjective(e, e.Real(e.Word())) }
            ),
            Honoured(
                "STALL_EVAL",
                "Stop after this many evaluations in a row without improvement.",
                (d, e) => d.Stopping = d.Stopping with { StallEvaluations = e.Limit(1) }
            ),
            Honoured(
                "MAX_FAILED_STARTS",
                "Give up after this many failures without a point that works. Default: 100.",
                (d, e) => d.Stopping = d.Stopping with { MaxFailedStarts = e.Limit(1) ?? int.MaxValue }
            ),
            Repeatable(
                "MIN_FRAME_SIZE MIN_POLL_SIZE",
                "A vector of sizes. Stop when the frame is below it.",
                (d, e) => d.Stopping = d.Stopping with { MinFrameSize = d.Variables.MinFrame.Read(d, e).OrZero() }
            ),
            Repeatable(
                "MIN_MESH_SIZE",
                "A vector of sizes. Stop when the mesh is below it.",
                (d, e) => d.Stopping = d.Stopping with { MinMeshSize = d.Variables.MinMesh.Read(d, e).OrZero() }
            ),
        ];

    private static Keyword[] Others() =>
        [
            Ignored(
                "MAX_SURROGATE_EVAL_OPTIMIZATION HAS_SGTE MAX_SGTE_EVAL SGTE_*",
                "STRATEGY chooses how the static surrogate is used."
            ),
            Ignored(
                "MODEL_* QUAD_MODEL_* SGTELIB_* NM_* VNS_* VNSMART_* QP_* SPECULATIVE_SEARCH* SIMPLE_LINE_SEARCH "
                    + "CS_OPTIMIZATION PSD_MADS_* COOP_MADS_* RANDOM_* TREND_MATRIX* DISABLE "
                    + "OPPORTUNISTIC_* MEGA_SEARCH_POLL",
                "STRATEGY chooses the searches and the models."
            ),
            Ignored(
                "ANISOTROPIC_MESH ANISOTROPY_FACTOR MESH_* ORTHO_MESH_REFINE_FREQ "
                    + "SEARCH_METHOD_MESH_PROJECTION SCALING "
                    + "SNAP_TO_BOUNDS DIRECTION_TYPE_SECONDARY_POLL SEC_POLL_DIR_TYPE "
                    + "VARIABLE_GROUP FRAME_CENTER_USE_CACHE "
                    + "H_MAX_0 H_NORM RHO EPSILON EVAL_QUEUE_CLEAR RNG_ALT_SEEDING DISCO_MADS_* DMULTIMADS_*",
                "It tunes a part of NOMAD that SurrogateMads replaces."
            ),
            Ignored(
                "DISPLAY_STATS DISPLAY_ALL_EVAL DISPLAY_HEADER DISPLAY_INFEASIBLE DISPLAY_FAILED DISPLAY_UNSUCCESSFUL "
                    + "DISPLAY_MAX_STEP_LEVEL POINT_DISPLAY_LIMIT SOL_FORMAT OBJ_WIDTH",
                "The display has one layout."
            ),
            Ignored(
                "STATS_FILE EVAL_STATS_FILE CACHE_* MAX_CACHE_MEMORY USE_CACHE_FILE_FOR_RERUN HOT_RESTART_*",
                "No such file is read or written; the journal records every evaluation, and --resume continues a run."
            ),
            Ignored("SOLUTION_FILE_FINAL", "The solution file is written at each improvement."),
            Ignored("EVAL_USE_CACHE", "No point is evaluated twice."),
            Ignored("REJECT_UNKNOWN_PARAMETERS", "An unknown keyword is always an error."),
            Refused("BB_REDIRECTION", "Outputs are read from standard output only.", unless: true),
            Refused(
                "BB_INPUT_INCLUDE_SEED BB_INPUT_INCLUDE_TAG",
                "The input file holds only the point.",
                unless: false
            ),
            Refused("EVAL_SURROGATE_OPTIMIZATION OPT_ONLY_SGTE", "To optimise it, name it in BB_EXE.", unless: false),
            Refused("H_MIN", "A point is feasible only when every constraint is at most 0.", unless: false),
            Refused("STOP_IF_FEASIBLE STOP_IF_PHASE_ONE_SOLUTION", "F_TARGET INF stops when feasible.", unless: false),
            Ignored(
                "DMULTIMADS_OPTIMIZATION MULTI_*",
                "Several OBJ outputs need no keyword, and MAX_BB_EVAL is the budget."
            ),
            Refused(
                "DISCO_MADS_OPTIMIZATION ROBUST_MADS USE_IBEX",
                "It changes the objective or the constraints.",
                unless: false
            ),
            Refused("LH_EVAL", "Use LH_SEARCH with MAX_BB_EVAL.", unless: false),
            Refused("MAX_BLOCK_EVAL MAX_SIM_BB_EVAL", "Use MAX_BB_EVAL."),
            Refused(
                "PERIODIC_VARIABLE NEIGHBORS_EXE",
                "No variable is periodic, and a category's neighbours are all the others."
            ),
        ];

    private static long Seed(Draft draft, Entry entry) =>
        entry.Phrase is "-1" or "DIFF" ? draft.PickSeed() : entry.Whole(entry.Word(), 0, MaxSeed);

    private static TimeSpan? Duration(Entry entry) =>
        entry.Real(entry.Word()) switch
        {
            < 0 => throw entry.Error("A time cannot be negative."),
            > int.MaxValue => null,
            var seconds => TimeSpan.FromSeconds(seconds),
        };
}
