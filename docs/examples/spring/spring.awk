# Reads one design from the file that it is given, and prints the weight and four constraints.
# A constraint holds when it is at most 0.
{
    wire = $1; coil = $2; turns = $3    # two diameters, in inches, and the number of active turns

    # The shear formula needs a coil wider than its wire. An exit status fails this design alone.
    if (coil <= wire) { print "the coil is no wider than its wire" > "/dev/stderr"; exit 1 }

    weight     = (turns + 2) * coil * wire^2
    deflection = 1 - coil^3 * turns / (71785 * wire^4)
    shear      = (4 * coil^2 - wire * coil) / (12566 * wire^3 * (coil - wire)) + 1 / (5108 * wire^2) - 1
    surge      = 1 - 140.45 * wire / (coil^2 * turns)
    diameter   = (wire + coil) / 1.5 - 1
    printf "%.17g %.17g %.17g %.17g %.17g\n", weight, deflection, shear, surge, diameter
}
