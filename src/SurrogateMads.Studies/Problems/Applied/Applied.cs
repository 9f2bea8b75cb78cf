namespace SurrogateMads.Studies;

/// <summary>Small engineering simulators. They are held out: no setting of a strategy may be tuned on them.</summary>
internal static class Applied
{
    public static IEnumerable<TestProblem> Problems() =>
        [
            KineticsFit.Define(),
            PidTuning.Define(),
            TenBarTruss.Define(),
            PressureVessel.Define(),
            LineTransformer.Define(),
            DiscPacking.Define(),
            RecycleFlowsheet.Define(),
            JointInventory.Define(),
            BuildingDampers.Define(),
            OrbitRaising.Define(),
            BuckConverter.Define(),
            DoubletLens.Define(),
        ];
}
