namespace SurrogateMads.Plots

open System
open MathNet.Numerics.Statistics
open SurrogateMads
open SurrogateMads.FSharp
open SurrogateMads.Running

/// A model of one output, and how far it can be trusted.
type internal Response = {
    /// The output at the best point.
    AtBest: OutputValue
    /// Its samples' values. The model is of their logarithm if this is logarithmic.
    Scale: Scale
    /// Takes a region's inputs, and gives values as `Scale.along` does.
    Fit: IPredictor
    /// Each sample's value, and its prediction from all the others.
    LeftOut: (float * float) array
    /// The share of the samples' variance that those predictions explain: their R².
    Explained: float
    /// The least of that, and of the share of the variance over the region that is not the model's own doubt.
    Trust: float
}

module internal Response =
    /// Below this R², errors are about half as large as the effects that a chart shows.
    let leastTrust = 0.8

    let isPoor (response: Response) = response.Trust < leastTrust

    let private valueOf (response: Response) (modelled: float) =
        if response.Scale.IsLogarithmic then
            10.0 ** modelled
        else
            modelled

    let private predict (region: Region) (response: Response) (x: Point) =
        response.Fit.Predict(Point.ofSeq (Region.inputs region x))

    let meanAt (region: Region) (response: Response) (x: Point) =
        valueOf response (predict region response x).Mean[0]

    /// The mean, between the values two deviations below and above it.
    let bandAt (region: Region) (response: Response) (x: Point) =
        let belief = predict region response x

        let at deviations =
            valueOf response (belief.Mean[0] + deviations * belief.Deviation[0])

        at -2.0, at 0.0, at 2.0

    /// How far a constraint is predicted to be inside its limits. The best point often lies on an edge, and the least
    /// error there would show it on the wrong side, so the prediction is of the change from that point.
    let marginAt (region: Region) (response: Response) : Point -> float =
        let known, atCentre = response.AtBest, meanAt region response region.Centre.X

        // A model ripples slightly along a variable that has no effect, which must not pass for crossing the edge.
        let ripple =
            2e-4
            * if response.Scale.IsLogarithmic then
                  known.Value
              else
                  response.Scale.Upper - response.Scale.Lower

        fun x ->
            let mean = meanAt region response x

            let value =
                if response.Scale.IsLogarithmic then
                    known.Value * (mean / atCentre)
                else
                    known.Value + (mean - atCentre)

            OutputValue(known.Name, known.Output, value).Margin.Value + ripple

    let private fitOn (inputs: Point array) (probes: Point array) (atBest: OutputValue) (values: float array) scale =
        let modelled = Array.map (Scale.along scale) values
        let samples = Samples(inputs, modelled)
        let fit = Model.kriging.Fit samples

        let fitted = {
            new IModel with
                member _.Name = "kriging"
                member _.Fit _ = fit
        }

        // Kriging leaves each sample out in closed form, so the one fit serves.
        let leftOut = [| for p in CrossValidation.LeaveOneOut(fitted, samples) -> p[0] |]

        let errors =
            Array.map2 (fun actual guess -> (actual - guess) ** 2.0) modelled leftOut

        let explained = 1.0 - Array.average errors / Statistics.PopulationVariance modelled
        let beliefs = Array.map fit.Predict probes
        let doubt = beliefs |> Array.averageBy (fun p -> p.Deviation[0] ** 2.0)

        let signal =
            Statistics.PopulationVariance(beliefs |> Array.map (fun p -> p.Mean[0]))

        // The length scales were learnt from every sample, so few samples can be explained by luck.
        let isThin = inputs.Length < max 10 (3 * inputs[0].Count)

        let trust =
            List.min [ explained; signal / (signal + doubt); (if isThin then 0.5 else 1.0) ]

        {
            AtBest = atBest
            Scale = scale
            Fit = fit
            LeftOut =
                Array.zip
                    values
                    (if scale.IsLogarithmic then
                         Array.map (fun p -> 10.0 ** p) leftOut
                     else
                         leftOut)
            Explained = explained
            Trust = if Double.IsNaN trust then 0.0 else max 0.0 trust
        }

    /// A model of the output; or of its logarithm, if that mends a poor one. Its doubt is measured at the probes.
    let fit (inputs: Point array) (probes: Point array) (atBest: OutputValue) (values: float array) =
        let fitted = fitOn inputs probes atBest values
        let plain = fitted (Scale.linear atBest.Name values)

        if
            isPoor plain
            && plain.Scale.Lower > 0.0
            && plain.Scale.Upper > 10.0 * plain.Scale.Lower
        then
            List.maxBy _.Trust [ plain; fitted (Scale.logarithmic atBest.Name values) ]
        else
            plain
