namespace SurrogateMads;

/// <summary>A trust-region step to the minimiser of a hybrid model.</summary>
/// <param name="Model">The model that takes the surrogate as an input.</param>
/// <param name="Calls">How often one step may call the surrogate.</param>
internal sealed record CorrectedStep(IModel Model, int Calls)
{
    public Plan<StepVerdict> Take(LocalChart chart, Trial centre, LocalSample sample) =>
        Plan.From(context =>
        {
            if (context.CheapResponses([centre.X]) is not [{ } atCentre])
                return StepVerdict.Misled;

            // Too few points for a model leave only a shift, which makes the surrogate exact at the centre.
            HybridFit? fit = context.Hybrid(Model, chart, sample.Trials);
            double[] shift = centre.FiniteResponses()!.Minus(atCentre);
            Point step = SurrogateSolver.Improvements(context, chart, chart.Box(1), Corrected, Calls, Searches.Descent)[
                ^1
            ];
            double[] at = chart.ToCoordinates(step);
            double hybrid = Corrected(at, context.CheapResponses([step])[0] ?? atCentre)[0];
            double plain = new SmoothedQuadratic(sample.Samples).Values(at)[0];

            // The surrogate misleads when the model without it would have predicted the step better.
            return Plan.Evaluate(centre, step)
                .Select(trial =>
                {
                    StepVerdict verdict = ModelStep.Verdict(centre, trial, at, centre.Objective - hybrid);
                    double actual = trial?.Objective ?? double.PositiveInfinity;
                    return verdict == StepVerdict.Poor && !(Math.Abs(hybrid - actual) < Math.Abs(plain - actual))
                        ? StepVerdict.Misled
                        : verdict;
                });

            double[] Corrected(double[] u, double[] cheap) =>
                fit?.PredictGiven(u, cheap).Mean.ToArray() ?? cheap.Plus(shift);
        });
}
