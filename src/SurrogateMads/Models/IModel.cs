namespace SurrogateMads;

/// <summary>A way to approximate outputs from samples. It knows nothing of MADS, and is an immutable value.</summary>
public interface IModel
{
    /// <summary>What trees and plots call it.</summary>
    string Name => GetType().Name;

    /// <summary>Fits every output.</summary>
    IPredictor Fit(Samples samples);
}

/// <summary>A fitted model. It is immutable, and safe to share between threads.</summary>
public interface IPredictor
{
    /// <summary>What the model expects of each output at a point.</summary>
    /// <exception cref="ArgumentException">The point has the wrong number of coordinates.</exception>
    Prediction Predict(Point x);
}
