namespace BatchSolver.Methods.Projection;

internal enum ReleaseRule
{
    Rosen,
    Selective,
    Exact,
    All,
}

internal enum Engine
{
    Auto,
    Dense,
    Sparse,
    Reference,
}

/// <summary>How the plane step is taken, where it is.</summary>
internal readonly record struct PlaneSettings(bool PrintedAnchor, bool Guard);

internal readonly record struct ProjectionSettings(ReleaseRule Release, PlaneSettings? Plane, Engine Engine, bool Scale);
