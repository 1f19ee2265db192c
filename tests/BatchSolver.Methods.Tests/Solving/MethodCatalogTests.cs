using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

public sealed class MethodCatalogTests
{
    [Theory]
    [InlineData("rosen", "rosen", "rosen")]
    [InlineData(" Dual-Simplex : PRESOLVE = Off ", "dual-simplex:presolve=off", "dual-simplex:presolve=off")]
    [InlineData("accelerated:guard=on", "accelerated:guard=on", "accelerated")]
    [InlineData("simplex:presolve=off,pricing=dantzig,", "simplex:presolve=off,pricing=dantzig", "simplex:pricing=dantzig,presolve=off")]
    public void A_variant_keeps_its_label_and_has_one_canonical_name(string text, string label, string canonical)
    {
        MethodVariant variant = MethodCatalog.BuiltIn.Parse(text);
        Assert.Equal((label, canonical), (variant.ToString(), variant.Canonical));
    }

    [Theory]
    [InlineData("acelerated", "accelerated")]
    [InlineData("", "rosen")]
    [InlineData("accelerated:gaurd=off", "guard")]
    [InlineData("accelerated:engine=spars", "sparse")]
    [InlineData("rosen:anchor=printed", "no option 'anchor'")]
    [InlineData("simplex:presolve", "needs a value")]
    [InlineData("simplex:scale=on,scale=off", "twice")]
    public void A_mistake_is_refused_with_advice(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<FormatException>(() => MethodCatalog.BuiltIn.Parse(text)).Message);

    [Fact]
    public void A_name_cannot_be_taken_twice()
    {
        var method = new ScriptedMethod(_ => new Answer(SolveStatus.Stalled));
        Assert.Throws<ArgumentException>(() => MethodCatalog.BuiltIn.With(method, method));
    }
}
