namespace Zonal.Cli;

internal static class Counts
{
    /// <summary>An option that takes a whole number within a range.</summary>
    public static System.CommandLine.Option<int?> Option(string name, int least, int most, string description)
    {
        var option = new System.CommandLine.Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(result =>
        {
            if (!(int.TryParse(result.Tokens[0].Value, out var count) && count >= least && count <= most))
            {
                result.AddError($"{name} takes a whole number from {least} to {most}");
            }
        });
        return option;
    }
}
