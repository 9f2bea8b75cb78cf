using System.Diagnostics;
using System.Net;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;
using SurrogateMads.Plots;
using SurrogateMads.Running;

namespace SurrogateMads.Interactive;

/// <summary>Display in .NET Interactive notebooks.</summary>
public static class Notebook
{
    /// <summary>
    /// Makes states, results, histories, data frames and fitted models show as short tables, strategies as trees, and
    /// charts as pictures.
    /// </summary>
    public static void SetUp()
    {
        // Plotly.NET asks for a later FSharp.Core than the kernels have, and works with theirs.
        AssemblyLoadContext.Default.Resolving += (_, name) => KernelsOwn(name.Name);
        AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) => KernelsOwn(wanted.Name.Split(',')[0]);
        RegisterFormatters();
    }

    /// <summary>Runs to the last of these states, and shows one of them a few times a second, and that one.</summary>
    /// <param name="states">A run.</param>
    /// <param name="show">Usually the <c>Update</c> of a value that the cell has displayed.</param>
    /// <exception cref="ArgumentException">There is no state.</exception>
    public static State Watch(IEnumerable<State> states, Action<object> show)
    {
        State? last = null;
        var sinceShown = Stopwatch.StartNew();
        foreach (State state in states)
        {
            if (last is null || sinceShown.Elapsed > TimeSpan.FromSeconds(0.25))
            {
                show(state);
                sinceShown.Restart();
            }

            last = state;
        }

        show(last ?? throw new ArgumentException("The run has no state."));
        return last;
    }

    private static Assembly? KernelsOwn(string? name) =>
        name == "FSharp.Core"
            ? Array.Find(AppDomain.CurrentDomain.GetAssemblies(), loaded => loaded.GetName().Name == name)
            : null;

    // Compiling this method loads Plotly.NET, which must wait for the resolvers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RegisterFormatters()
    {
        Register<State>(Tables.ofState);
        Register<Result>(result => Tables.ofState(result.State));
        Register<History>(Tables.ofTrials);
        Register<IEnumerable<Trial>>(Tables.ofTrials);
        Register<Trial>(trial => WebUtility.HtmlEncode(trial.ToString()));
        Register<Point>(point => WebUtility.HtmlEncode(point.ToString()));
        Register<DataFrame>(Tables.ofFrame);
        Register<RunRecord>(record => Tables.ofFrame(TrialFrame.ofRecord(record)));
        Register<IPredictor>(Tables.ofFit);
        Register<Strategy>(Tables.ofPart);
        Register<Toolkit.Part>(Tables.ofPart);
        Register<PortfolioMember>(Tables.ofPart);

        // In a frame of its own, a chart's script needs nothing of the front end.
        Register<GenericChart>(chart =>
            $"<iframe style='border:0;width:800px;height:{Height(chart) + 40}px' srcdoc='{Escaped(chart)}'></iframe>"
        );

        // Plotly's own default, for a chart that sets none.
        static int Height(GenericChart chart) =>
            GenericChart.getLayout(chart).TryGetPropertyValue("height")?.Value as int? ?? 450;

        static string Escaped(GenericChart chart) => WebUtility.HtmlEncode(GenericChart.toEmbeddedHTML(chart));

        static void Register<T>(Func<T, string> html) =>
            Formatter.Register<T>((value, writer) => writer.Write(html(value)), HtmlFormatter.MimeType);
    }
}
