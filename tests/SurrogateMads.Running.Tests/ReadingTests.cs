namespace SurrogateMads.Running.Tests;

public class ReadingTests
{
    [Theory]
    [InlineData("loss =", "loss = 1\nloss \t   = 2.5 W\ngain = 7", 2.5)]
    [InlineData("CL =", " a = 5.0  CL =-0.12E+01 CD = 3", -1.2)]
    [InlineData("mass", "mass of part2 (v1.x): 1.0D-3kg", 1e-3)]
    [InlineData("e=", "e=1.5-120", 1.5e-120)]
    [InlineData("displacements", "** displacements **\n\n   .5 3", 0.5)]
    [InlineData("total:", "total:\n  42.", 42.0)]
    [InlineData("v(out)", "v(out) info NaN 4", double.NaN)]
    [InlineData("gain =", "gain = 3\ngain = failed\nphase = 4", null)]
    [InlineData("CD =", "CD = ******  CM = 0.1", null)]
    [InlineData("gain", "gain 3\nno gain", null)]
    [InlineData("gain", "Gain 3", null)]
    public void After_takes_the_first_number_after_the_last_text(string text, string printed, double? expected) =>
        Assert.Equal(expected, Reading.After(text, null).FindIn("f", printed).Value);

    [Theory]
    [InlineData(@"peak\s+(\S+)", "peak 1 x\npeak  2d1 y\n", 20.0)]
    [InlineData(@"^f (\d+)$", "f 1\nf 2\nof 3\n", 2.0)]
    [InlineData(@"peak (\S+)", "peak 1\npeak none", null)]
    [InlineData(@"a(\d)|b", "a1 b", null)]
    public void Match_takes_the_first_group_of_the_last_match(string pattern, string printed, double? expected) =>
        Assert.Equal(expected, Reading.Matching(pattern, null).FindIn("f", printed).Value);

    [Fact]
    public void A_regex_that_would_run_for_years_is_stopped() =>
        Assert.Contains(
            "over its limit",
            Reading.Matching("^(a|aa)+$", null).FindIn("f", new string('a', 99) + "b").Remark
        );

    [Fact]
    public void A_text_that_ends_a_longer_word_is_doubted_if_it_also_stands_alone()
    {
        Reading reading = Reading.After("gain =", null);

        Assert.NotNull(reading.FindIn("f", "gain = 1\ndc_gain = 2").Doubt);
        Assert.Null(reading.FindIn("f", "dc_gain = 2\ngain = 1").Doubt);
    }
}
