namespace SurrogateMads;

/// <summary>
/// Minimises g·u + |u|²/2 subject to aᵢ·u ≤ bᵢ, by the dual active-set method of Goldfarb and Idnani (1983).
/// Any strictly convex quadratic program takes this form in coordinates that are conjugate for its Hessian.
/// </summary>
internal static class QuadraticProgram
{
    /// <summary>The minimiser and each constraint's multiplier, or null if the constraints are inconsistent.</summary>
    public static (double[] Minimizer, double[] Multipliers)? Solve(
        double[] gradient,
        double[][] normals,
        double[] limits
    )
    {
        double[] u = gradient.Times(-1),
            multipliers = new double[normals.Length];
        double[] lengths = Vec.Of(normals.Length, i => normals[i].Norm());
        var active = new List<int>();
        var span = new Orthogonalization();

        for (int round = 0; round < 5 * (normals.Length + u.Length); round++)
        {
            if (MostViolated() is not { } entering)
                return (u, multipliers);
            if (!Enforce(entering))
                return null;
        }

        return null;

        int? MostViolated()
        {
            (int? worst, double distance, double size) = (null, 0, u.Norm());
            for (int i = 0; i < normals.Length; i++)
            {
                double excess = normals[i].Dot(u) - limits[i];
                bool isViolated = excess > 1e-12 * (lengths[i] * size + Math.Abs(limits[i]));
                if (isViolated && excess >= distance * lengths[i] && !active.Contains(i))
                    (worst, distance) = (i, excess / lengths[i]);
            }

            return worst;
        }

        // Raises the entering multiplier until its constraint holds, dropping each constraint whose own reaches zero.
        bool Enforce(int entering)
        {
            double[] normal = normals[entering];
            while (true)
            {
                var (rest, coordinates) = span.Split(normal);
                double[] rates = span.Weights(coordinates);
                double free = rest.Norm();
                double full =
                    free > 1e-11 * lengths[entering]
                        ? (normal.Dot(u) - limits[entering]) / (free * free)
                        : double.PositiveInfinity;
                (int leaving, double step) = (-1, full);
                for (int k = 0; k < rates.Length; k++)
                    if (rates[k] > 0 && multipliers[active[k]] / rates[k] < step)
                        (leaving, step) = (k, multipliers[active[k]] / rates[k]);
                if (!double.IsFinite(step))
                    return false;

                if (double.IsFinite(full))
                    u.AddScaled(rest, -step);
                for (int k = 0; k < rates.Length; k++)
                    multipliers[active[k]] = Math.Max(0, multipliers[active[k]] - step * rates[k]);
                multipliers[entering] += step;
                if (leaving < 0)
                {
                    active.Add(entering);
                    span.TryAdd(normal, 0);
                    Settle();
                    return true;
                }

                multipliers[active[leaving]] = 0;
                active.RemoveAt(leaving);
                span.RemoveAt(leaving);
            }
        }

        // When the minimiser is far shorter than the gradient, cancellation leaves it off the active constraints.
        void Settle()
        {
            double[] gaps = Vec.Of(active.Count, k => limits[active[k]] - normals[active[k]].Dot(u));
            u.AddScaled(span.LeastNorm(gaps, u.Length), 1);
        }
    }
}
