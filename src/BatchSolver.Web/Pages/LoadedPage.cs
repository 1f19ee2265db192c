using Microsoft.AspNetCore.Components;

namespace BatchSolver.Web.Pages;

/// <summary>A page that reads all it shows before it is rendered, where Blazor would render it once without and once with.</summary>
public abstract class LoadedPage : ComponentBase
{
    public override async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        await LoadAsync();
        await base.SetParametersAsync(ParameterView.Empty);
    }

    protected abstract Task LoadAsync();
}
