using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>A shape model as the table `model`, from which it is rebuilt exactly.</summary>
internal static class StoredShapeModel
{
    /// <summary>The field that a model of shapes has, and a fit has not.</summary>
    public const string Form = "shape_model";

    public static Table? Table(TrainedShapeModel? model) => model is null ? null : Fields(model).ToTable();

    public static ModelFields Fields(TrainedShapeModel model)
    {
        var fields = new ModelFields();
        fields.Put(Form, FormOf(model));
        fields.Put("count", model.Count);
        if (model.Alignment is { } alignment)
        {
            StoredAlignment.Put(fields["alignment"], alignment);
            fields["alignment"].Put("residual_limit", model.ResidualLimit);
        }
        if (model.Recipe is { } recipe)
        {
            Put(fields["features"], recipe);
        }
        if (model.Axes is { } axes)
        {
            Put(fields["components"], axes);
        }
        if (model.Classifier is { } classifier)
        {
            Put(fields["classifier"], classifier);
        }
        if (model.Seen is { } seen)
        {
            Put(fields["seen"], seen.Axes);
            fields["seen"].Put("names", seen.Names);
            fields["seen"].Put("places", Flat(seen.Places));
            fields["seen"].Put("limits", seen.Limits);
        }
        return fields;
    }

    /// <summary>A failure's message completes "the file".</summary>
    public static Fin<TrainedShapeModel> Read(ModelFields fields) =>
        fields.Texts(Form).Length == 0 && fields.IsIntact
            ? Error.New("holds a fit and not a model of shapes; load it with `readFit`")
            : fields.Checked(Rebuilt);

    private static string FormOf(TrainedShapeModel model) =>
        model.Classifier is not null ? "classifier"
        : model.Axes is not null ? "components"
        : "alignment";

    private static TrainedShapeModel Rebuilt(ModelFields fields)
    {
        var form = fields.Text(Form);
        if (form is not ("alignment" or "components" or "classifier"))
        {
            throw new NotSupportedException($"the model {Wording.Quoted(form)}");
        }
        var isAligned = form == "alignment" || fields["alignment"].Numbers("unit_size").Length > 0;
        var model = new TrainedShapeModel(Whole(fields, "count", 0, int.MaxValue))
        {
            Alignment = isAligned ? StoredAlignment.Read(fields["alignment"]) : null,
            ResidualLimit = isAligned ? fields["alignment"].Number("residual_limit") : double.NaN,
        };
        if (form == "alignment")
        {
            return model;
        }
        var recipe = Recipe(fields["features"]);
        var axes = form == "components" || HasAxes(fields["components"]) ? Axes(fields["components"], recipe.Count) : null;
        return model with
        {
            Recipe = recipe,
            Axes = axes,
            Classifier = form == "classifier" ? Classifier(fields["classifier"], recipe, axes) : null,
            Seen = HasAxes(fields["seen"]) ? Seen(fields["seen"], recipe.Count) : null,
        };
    }

    private static void Put(ModelFields fields, FeatureRecipe recipe)
    {
        fields.Put("method", Spelled(recipe.Method));
        fields.Put("degree", recipe.Degree);
        fields.Put("shells", recipe.Shells);
        fields.Put("kind", Spelled(recipe.Kind));
        fields.Put("size", recipe.HasSize ? 1 : 0);
    }

    private static FeatureRecipe Recipe(ModelFields fields) =>
        new(
            Choice<ShapeMethod>(fields, "method"),
            Whole(fields, "degree", 0, Describer.MaxDegree),
            Whole(fields, "shells", 1, Describer.MaxShells),
            Choice<FeatureKind>(fields, "kind"),
            fields.Number("size") == 1
        );

    private static void Put(ModelFields fields, PrincipalAxes axes)
    {
        fields.Put("mean", axes.Mean);
        fields.Put("variances", axes.Variances);
        fields.Put("loadings", Flat(axes.Loadings));
    }

    private static bool HasAxes(ModelFields fields) => fields.Numbers("mean").Length > 0;

    private static PrincipalAxes Axes(ModelFields fields, int features)
    {
        var (variances, count) = (fields.Numbers("variances"), fields.Numbers("loadings").Length / features);
        return count >= 1 && count <= variances.Length
            ? new(fields.Numbers("mean", features), variances, Rows(fields, "loadings", count, features))
            : throw fields.Bad("loadings");
    }

    private static SeenRows Seen(ModelFields fields, int features)
    {
        var (axes, names) = (Axes(fields, features), fields.Texts("names"));
        return names.Length > 0
            ? new(names, axes, Rows(fields, "places", names.Length, axes.Count + 1), fields.Numbers("limits", names.Length))
            : throw fields.Bad("names");
    }

    private static void Put(ModelFields fields, ShapeClassifier classifier)
    {
        var (rule, discriminant) = (classifier.Rule, classifier.Rule.Discriminant);
        fields.Put("label", classifier.Label);
        fields.Put("classes", classifier.Classes);
        fields.Put("columns", rule.Columns.Select(column => (double)column));
        fields.Put("transform", Spelled(rule.Transform));
        fields.Put("floor", rule.Floor);
        fields.Put("origin", discriminant.Origin);
        fields.Put("weights", Flat(discriminant.Weights));
        fields.Put("offsets", discriminant.Offsets);
        fields.Put("shrinkage", discriminant.Shrinkage);
        fields.Put("standardised", discriminant.IsStandardised ? 1 : 0);
    }

    private static ShapeClassifier Classifier(ModelFields fields, FeatureRecipe recipe, PrincipalAxes? axes)
    {
        var (classes, columns) = (fields.Texts("classes"), fields.Numbers("columns"));
        if (
            classes.Length == 0
            || columns.Length == 0
            || !columns.All(column => column >= 0 && column < (axes?.Count ?? recipe.Count))
        )
        {
            throw fields.Bad(classes.Length == 0 ? "classes" : "columns");
        }
        var discriminant = new Discriminant(
            fields.Numbers("origin", columns.Length),
            Rows(fields, "weights", classes.Length, columns.Length),
            fields.Numbers("offsets", classes.Length),
            fields.Number("shrinkage"),
            fields.Number("standardised") == 1
        );
        var rule = new ClassRule(
            Array.ConvertAll(columns, column => (int)column),
            Choice<FeatureTransform>(fields, "transform"),
            fields.Number("floor"),
            discriminant
        );
        return new(
            fields.Text("label"),
            classes,
            recipe.Kind,
            recipe.HasSize,
            recipe.Method,
            recipe.Degree,
            recipe.Count,
            axes,
            rule
        );
    }

    private static double[] Flat(Matrix matrix) =>
        Numerics.Spans.Generate(matrix.Rows * matrix.Columns, i => matrix[i / matrix.Columns, i % matrix.Columns]);

    private static Matrix Rows(ModelFields fields, string name, int rows, int columns) =>
        new(fields.Numbers(name, rows * columns), rows, columns);

    private static int Whole(ModelFields fields, string name, int least, int most)
    {
        var number = fields.Number(name);
        return double.IsInteger(number) && number >= least && number <= most ? (int)number : throw fields.Bad(name);
    }

    private static string Spelled<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    private static T Choice<T>(ModelFields fields, string name)
        where T : struct, Enum =>
        Array.FindAll(Enum.GetValues<T>(), choice => Spelled(choice) == fields.Text(name)) is [var only]
            ? only
            : throw new NotSupportedException($"the {name} {Wording.Quoted(fields.Text(name))}");
}
