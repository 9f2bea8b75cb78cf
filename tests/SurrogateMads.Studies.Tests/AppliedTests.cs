using MathNet.Numerics;
using static System.Math;

namespace SurrogateMads.Studies.Tests;

public class AppliedTests
{
    private static readonly Dictionary<string, Point> BestKnown = new()
    {
        ["kinetics-fit"] = [5.92572883e-05, 2.963360007e-05, 2.047522634e-05, 0.00027455173869, 3.999947927e-05],
        ["pid-tuning"] = [1.53006076239107, 0.425694626624342, 1.42503321362824, 0.999999999999985],
        ["ten-bar-truss"] =
        [
            30.5218098128,
            0.100000000001,
            23.1998886044,
            15.2229116798,
            0.1,
            0.551355434108,
            7.45720049371,
            21.0364286433,
            21.5284349541,
            0.1,
        ],
        ["pressure-vessel"] = [13, 7, 42.0984455958549, 176.636595842439],
        ["line-transformer"] = [1.00000000863, 1.63470711722, 1, 3.16227754916, 0.999999991373, 6.11730361525],
        ["disc-packing"] =
        [
            2.46713171217,
            -6.97748013067,
            -0.737517468686,
            5.4224083787,
            -1.49598239559,
            -5.81195419616,
            -4.99510910945,
            0.250727738474,
            4.00139774605,
            9.00139774605,
        ],
        ["recycle-flowsheet"] = [11.8599447351393, 27.0482915795312, 671.345935899158, 0.108781868227067],
        ["joint-inventory"] = [38.91, 120.7, 54.54, 18.53, 42.97, 15.31],
        ["building-dampers"] =
        [
            0.269197927304544,
            0.0308020726929518,
            2.0945280842751e-12,
            0.0377285566191456,
            0.0249553011425153,
        ],
        ["orbit-raising"] =
        [
            0.389223170356,
            0.600032003617,
            0.974671470136,
            1.10801853655,
            4.43402851253,
            5.06274038657,
            5.22135875873,
            5.41020167723,
        ],
        ["buck-converter"] = [2.56409909859e-05, 0.000216599933229, 87750.1185986, 0.00288325673327, 0.0032003326574],
        ["doublet-lens"] = [0.019187194744, -0.0260426720712, -0.0269654402136, -0.00493305144281, 93.9474531193],
    };

    public static TheoryData<string> Names => [.. Suites.Applied.Problems.Select(test => test.Name)];

    [Theory, MemberData(nameof(Names))]
    public void The_best_known_point_is_feasible_and_gives_the_recorded_value(string name)
    {
        Point outputs = Outputs(name, BestKnown[name]);
        double best = Suites.Applied.ReferenceOf(name).Best;
        Assert.True(IsFeasible(outputs));
        Assert.Equal(best, outputs[0], 1e-8 * Abs(best));
    }

    [Theory, MemberData(nameof(Names))]
    public void The_recorded_start_follows_the_scoring_rule(string name)
    {
        Point outputs = Outputs(name, Named(name).Problem.Starts[0]);
        var (start, best) = Suites.Applied.ReferenceOf(name);
        if (IsFeasible(outputs))
            Assert.Equal(start, outputs[0], 1e-10 * Abs(start));
        else
            Assert.True(start >= best + 0.1 * Abs(best));
    }

    [Theory]
    [InlineData("ten-bar-truss", 5060.85, 5e-3)]
    [InlineData("pressure-vessel", 6059.714335, 1e-6)]
    [InlineData("line-transformer", 0.19729, 5e-6)]
    [InlineData("disc-packing", 9.0013977, 1e-7)]
    public void The_best_known_value_is_the_published_one(string name, double published, double tolerance) =>
        Assert.Equal(published, Outputs(name, BestKnown[name])[0], tolerance);

    [Fact]
    public void A_tight_integration_gives_the_published_misfit()
    {
        Point published = [5.926e-5, 2.963e-5, 2.047e-5, 2.745e-4, 3.998e-5];
        Assert.Equal(19.8721, KineticsFit.Misfit(new(published), 1e-6), 3e-4);
        Assert.IsType<Outcome.Failure>(Named("kinetics-fit").Blackbox([1, 1, 1, 1, 1]));
    }

    [Fact]
    public void The_control_loop_obeys_the_final_value_theorem()
    {
        // Without integral action the output ends at Kp b / (1 + Kp); with it, ∫e = (1 + Kp (1 - b)) / Ki.
        Assert.Equal(0.4, PidTuning.StepResponse(new([1, 0, 0.5, 0.8]))[^1], 1e-5);
        Assert.Equal(3, 0.02 * PidTuning.StepResponse(new([1, 0.4, 0.5, 0.8])).Sum(y => 1 - y), 1e-3);
    }

    [Fact]
    public void The_flowsheet_conserves_mass_and_fails_with_little_purge()
    {
        var (_, product, purge, waste) = RecycleFlowsheet.Converge(new([12, 27, 670, 0.15]))!;
        Assert.Equal(12 + 27, product + purge + waste, 1e-4);
        Assert.IsType<Outcome.Failure>(Named("recycle-flowsheet").Blackbox([12, 27, 670, 0.01]));
    }

    [Fact]
    public void Steady_demand_costs_what_its_sawtooth_does()
    {
        // One unit a day and an order of 5 every fifth day. The stock runs 9 to 2 and then 6 to 2, over and over.
        double held = 44 + 71 * 20 + 6 + 5;
        int[] steady = [.. Enumerable.Repeat(1, 365)];
        double[] outputs = JointInventory.Simulate(new([5, 0, 5, 5, 0, 5]), [steady, steady]);
        Assert.Equal((73 * (120 + 2 * 20) + (0.1 + 0.35) * held) / 365, outputs[0], 1e-10);
        Assert.Equal([-0.02, -0.02], outputs[1..]);
    }

    [Fact]
    public void The_abscissa_is_that_of_the_characteristic_polynomial()
    {
        // det(M s² + C s + K), by the recurrence for a tridiagonal matrix.
        Polynomial[] links = [new(1, 0.1), new(1, 0.05), new(1, 0.02), new(0.04, 0.03), new(0.0)];
        (Polynomial before, Polynomial minor) = (new(0.0), new(1.0));
        foreach (var (i, mass) in new[] { 1, 1, 1, 0.15 }.Index())
        {
            Polynomial diagonal = new Polynomial(0, 0, mass) + links[i] + links[i + 1];
            (before, minor) = (minor, diagonal * minor - links[i] * links[i] * before);
        }

        double abscissa = minor.Roots().Max(root => root.Real);
        Assert.Equal(abscissa, Outputs("building-dampers", [0.1, 0.05, 0.02, 0.03, 0.04])[0], 1e-9);
    }

    [Fact]
    public void Radial_thrust_conserves_angular_momentum_and_none_keeps_the_orbit()
    {
        double[] end = OrbitRaising.Fly(new([PI / 2, PI / 2]), thrust: 0.1);
        Assert.InRange(end[0], 1.1, 2);
        Assert.Equal(1, end[0] * end[2], 1e-4);
        Assert.Equal([1, 0, 1], OrbitRaising.Fly(new([0, 0]), thrust: 0));
    }

    [Fact]
    public void The_converter_has_the_ripples_of_a_triangular_current()
    {
        // 36 V across 10 µH for 0.5 µs gives 1.8 A. Half a period of it brings 0.45 µC to 100 µF, behind 2 mΩ.
        Point outputs = Outputs("buck-converter", [1e-5, 1e-4, 5e5, 0.02, 0.01]);
        Assert.Equal(0.45e-6 / 1e-4 + 1.8 * 2e-3, outputs[1] + 0.03, 1e-12);
        Assert.Equal(1.8, outputs[2] + 4, 1e-12);
    }

    [Fact]
    public void A_single_lens_has_the_power_of_the_lensmakers_equation()
    {
        const double Index = 1.5168;
        double power = (Index - 1) * (0.02 + 0.01 - (Index - 1) * 4 * 0.02 * 0.01 / Index);
        Assert.Equal(power, DoubletLens.Power(new([0.02, -0.01, 0, 0, 90])), 1e-10);
    }

    private static TestProblem Named(string name) => Suites.Applied.Problems.Single(test => test.Name == name);

    private static Point Outputs(string name, Point x) =>
        Assert.IsType<Outcome.Success>(Named(name).Blackbox(x)).Values;

    private static bool IsFeasible(Point outputs) => outputs.Skip(1).All(c => c <= Scoring.Feasibility);
}
