using System.Diagnostics;
using System.Net;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;
using SurrogateMads.Plots;

namespace SurrogateMads.Interactive;

/// <summary>Display in .NET Interactive notebooks.</summary>
public static class Notebook
{
    /// <summary>
    /// Makes states, results and fitted models show as tables, strategies as trees, and charts as pictures.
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
        Register<IPredictor>(Tables.ofFit);
        Register<Strategy>(Tables.ofPart);
        Register<Toolkit.Part>(Tables.ofPart);
        Register<PortfolioMember>(Tables.ofPart);

        // In a frame of its own, a chart's script needs nothing of the front end.
        Register<GenericChart>(chart =>
            $"<iframe style='border:0;width:800px;height:500px' srcdoc='{Escaped(chart)}'></iframe>"
        );

        static string Escaped(GenericChart chart) => WebUtility.HtmlEncode(GenericChart.toEmbeddedHTML(chart));

        static void Register<T>(Func<T, string> html) =>
            Formatter.Register<T>((value, writer) => writer.Write(html(value)), HtmlFormatter.MimeType);
    }
}
