using MathNet.Numerics;
using static System.FormattableString;

namespace SurrogateMads;

/// <summary>
/// A polynomial response surface on standardised inputs, by least squares with a ridge on all but the constant.
/// </summary>
public sealed record PolynomialModel : IModel
{
    string IModel.Name => "polynomial";

    private const int MostTerms = 2000;

    /// <summary>A polynomial of this total degree.</summary>
    /// <exception cref="ArgumentException">The degree or the ridge is negative.</exception>
    public PolynomialModel(int degree, double ridge = 0) =>
        (Degree, Ridge) =
            degree >= 0 && ridge is >= 0 and < double.PositiveInfinity
                ? (degree, ridge)
                : throw new ArgumentException(
                    Invariant(
                        $"A polynomial needs a degree and a finite ridge of at least 0, not {degree} and {ridge}."
                    )
                );

    /// <summary>The total degree.</summary>
    public int Degree { get; }

    /// <summary>The weight of the coefficients' squares in the fit.</summary>
    public double Ridge { get; }

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">It would have more than 2,000 terms.</exception>
    public IPredictor Fit(Samples samples) =>
        Terms(samples.Dimension) <= MostTerms
            ? Smoother.Fit(samples, Recipe)
            : throw new ArgumentException(
                $"A polynomial of degree {Degree} in {samples.Dimension} variables has more than {MostTerms} terms."
            );

    /// <summary>
    /// Whether there are points enough for it to be worth fitting: half as many as terms, or it is linear.
    /// </summary>
    internal bool Suits(Samples samples) =>
        Degree <= 1 || Terms(samples.Dimension) <= Math.Min(2 * samples.Count, MostTerms);

    internal Func<Samples, Smoother> Recipe(double[][] points)
    {
        // Each monomial is an earlier one times a variable that is no earlier than that one's last.
        List<(int Parent, int Variable, int Degree)> terms = [(0, 0, 0)];
        for (int parent = 0; parent < terms.Count && terms[parent].Degree < Degree; parent++)
            for (int i = terms[parent].Variable; i < points[0].Length; i++)
                terms.Add((parent, i, terms[parent].Degree + 1));
        return samples => Smoother.LeastSquares(samples, Monomials, term => term == 0 ? 0 : Ridge);

        double[] Monomials(double[] x)
        {
            double[] monomials = Vec.Unit(terms.Count, 0);
            for (int t = 1; t < monomials.Length; t++)
                monomials[t] = monomials[terms[t].Parent] * x[terms[t].Variable];
            return monomials;
        }
    }

    private double Terms(int dimension) => SpecialFunctions.Binomial(dimension + Degree, Degree);
}
