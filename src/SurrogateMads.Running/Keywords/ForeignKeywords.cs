using static SurrogateMads.Running.Keyword;

namespace SurrogateMads.Running;

/// <summary>The rows of <see cref="Keywords.All"/> for NOMAD's keywords that are ignored or refused.</summary>
internal static class ForeignKeywords
{
    public static Keyword[] All =>
        [
            Ignored("HAS_SGTE SGTE_EVAL_SORT SGTE_CACHE_FILE", "STRATEGY chooses how the static surrogate is used."),
            Ignored(
                "MODEL_* QUAD_MODEL_* SGTELIB_* NM_* VNS_* VNSMART_* QP_* SPECULATIVE_SEARCH* SIMPLE_LINE_SEARCH "
                    + "CS_OPTIMIZATION PSD_MADS_* COOP_MADS_* RANDOM_* TREND_MATRIX* DISABLE OPPORTUNISTIC_* "
                    + "MEGA_SEARCH_POLL CACHE_SEARCH USER_CALLS_ENABLED USER_SEARCH",
                "STRATEGY chooses the searches and the models."
            ),
            Ignored(
                "ANISOTROPIC_MESH ANISOTROPY_FACTOR MESH_* INITIAL_MESH_INDEX POLL_UPDATE_BASIS ORTHO_MESH_REFINE_FREQ "
                    + "SEARCH_METHOD_MESH_PROJECTION SCALING SNAP_TO_BOUNDS DIRECTION_TYPE_SECONDARY_POLL "
                    + "SEC_POLL_DIR_TYPE INT_POLL_DIR_TYPES EXTENDED_POLL_* INTENSIFICATION_TYPE "
                    + "MAX_EVAL_INTENSIFICATION "
                    + "VARIABLE_GROUP FRAME_CENTER_USE_CACHE TRIAL_POINT_MAX_ADD_UP H_MAX_0 H_NORM RHO EPSILON "
                    + "EVAL_QUEUE_CLEAR RNG_ALT_SEEDING HALTON_SEED ASYNCHRONOUS MAX_ITERATION_PER_MEGAITERATION "
                    + "SUBPROBLEM_MAX_BB_EVAL DISCO_MADS_* SET_FILE SET_FILE_NAME SYSTEM_FILE_NAME",
                "It tunes a part of NOMAD that SurrogateMads replaces."
            ),
            Ignored("DMULTIMADS_* MULTI_*", "Several OBJ outputs need no keyword."),
            Ignored(
                "MAX_CONSECUTIVE_FAILED_ITERATIONS MAX_MESH_INDEX L_CURVE_TARGET",
                "It depends on NOMAD's iterations. STALL_EVAL ends a run that no longer improves."
            ),
            Ignored(
                "DISPLAY_HEADER DISPLAY_MAX_STEP_LEVEL POINT_DISPLAY_LIMIT POINT_FORMAT SOL_FORMAT BB_EVAL_FORMAT "
                    + "OBJ_WIDTH OPEN_BRACE CLOSED_BRACE INF_STR UNDEF_STR",
                "Numbers are written in full, unless a stats field has a format."
            ),
            Ignored(
                "EVAL_STATS_FILE CACHE_SAVE_PERIOD CACHE_SIZE_MAX MAX_CACHE_MEMORY HOT_RESTART_*",
                "The journal records every evaluation, and --resume continues a run."
            ),
            Ignored("EVAL_USE_CACHE", "No point is evaluated twice, except under BB_NOISY, or once to test for noise."),
            Refused(
                "BB_INPUT_INCLUDE_SEED BB_INPUT_INCLUDE_TAG",
                "The input file holds only the point.",
                unless: false
            ),
            Refused("H_MIN", "A point is feasible only when every constraint is at most 0.", unless: false),
            Refused(
                "DISCO_MADS_OPTIMIZATION",
                "DiscoMads adds a constraint that keeps clear of discontinuities.",
                unless: false
            ),
            Refused("USE_IBEX", "IBEX adds constraints that the blackbox does not give.", unless: false),
            Refused("ROBUST_MADS", "It smooths the objective. For a random blackbox, use BB_NOISY.", unless: false),
            Refused(
                "STOP_IF_PHASE_ONE_SOLUTION",
                "There is no such criterion, but there is STOP_IF_FEASIBLE.",
                unless: false
            ),
            Refused("STAT_SUM_TARGET", "No output is summed."),
            Refused(
                "PERIODIC_VARIABLE NEIGHBORS_EXE",
                "No variable is periodic, and a category's neighbours are all the others."
            ),
        ];
}
