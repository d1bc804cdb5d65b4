namespace Zonal.Pipelines;

/// <summary>Turns statements into steps, checking each stage's input and arguments as it goes.</summary>
internal sealed class Binder(StageCatalog stages, IReadOnlyDictionary<string, string> settings)
{
    private readonly List<Diagnostic> faults = [];
    private readonly List<Step> outputs = [];
    private readonly List<(string, Value)> parameters = [];
    private readonly Dictionary<Step, StageSyntax> places = [];

    /// <summary>The first name that `let` gave each step.</summary>
    public Dictionary<Step, string> Names { get; } = [];

    public IReadOnlyList<Diagnostic> Faults => faults;

    public IReadOnlyList<(string Name, Value Value)> Parameters => parameters;

    /// <summary>Where each step was first written.</summary>
    public IReadOnlyDictionary<Step, StageSyntax> Places => places;

    public Plan Bind((List<Statement> Parsed, List<Diagnostic> Faults) statements)
    {
        var defined = new Dictionary<string, Value?>();
        var scope = new Scope(defined, Chain);
        // After a syntax error the names are incomplete, and checking on would report faults that are not there.
        faults.AddRange(statements.Faults);
        foreach (var statement in faults.Count > 0 ? [] : statements.Parsed)
        {
            var value = Define(statement, scope)
                .Match<Value?>(
                    known => known,
                    error =>
                    {
                        faults.AddRange(error is Diagnostic fault ? [fault] : []);
                        return null;
                    }
                );
            if (statement.Keyword is not null && value is Value.Reference named)
            {
                Names.TryAdd(named.Step, statement.Name.Text);
            }
            if (statement.Keyword is not null)
            {
                defined[statement.Name.Text] = value;
            }
        }
        var plan = new Plan(outputs);
        faults.AddRange(plan.Clashes().Select(clash => new Diagnostic(Locate(places[clash.Step], clash.Mention), clash.Text)));
        return plan;
    }

    /// <summary>The place of a word in a stage's arguments, or else of the stage's name.</summary>
    public static Place Locate(StageSyntax stage, string? word)
    {
        IEnumerable<Place> Within(Syntax syntax) =>
            syntax switch
            {
                Syntax.Word { Text: var text } when text == word => [syntax.Place],
                Syntax.Column { Name: var name } when name == word => [syntax.Place],
                Syntax.Literal { Value: Value.Text text } when text.Content == word => [syntax.Place],
                Syntax.Items items => items.Elements.SelectMany(Within),
                Syntax.Applied call => call.Arguments.SelectMany(Within),
                _ => [],
            };
        return stage
            .Arguments.SelectMany(argument => Within(argument.Value))
            .Concat(
                stage
                    .Arguments.Where(argument => argument.Name is { } name && name.Text == word)
                    .Select(argument => argument.Name!.Place.Through(argument.Value.Place))
            )
            .FirstOrDefault(stage.Name.Place);
    }

    private Fin<Value> Define(Statement statement, Scope scope) =>
        statement.Keyword switch
        {
            "param" when parameters.Any(parameter => parameter.Item1 == statement.Name.Text) => new Diagnostic(
                statement.Name.Place,
                $"there is already a `param` named `{statement.Name.Text}`"
            ),
            "param" => scope.Resolve(statement.Value, WordMeaning.Itself, _ => true).Bind(value => Parameter(statement, value)),
            _ => scope.Resolve(statement.Value, WordMeaning.Itself, _ => true),
        };

    private Fin<Value> Parameter(Statement statement, Value declared)
    {
        var name = statement.Name.Text;
        var chosen =
            declared.References.Any() ? Error.New("a `param` is a constant; name a pipeline with `let`")
            : settings.TryGetValue(name, out var setting) ? Setting.Read(name, setting, declared)
            : declared;
        parameters.Add((name, chosen.IfFail(declared)));
        return chosen.BiBind<Value>(value => value, error => new Diagnostic(statement.Value.Place, error.Message));
    }

    private Fin<Value> Chain(Scope scope, Syntax.Chain chain)
    {
        var head = chain.Stages[0];
        var isName = scope.Names.ContainsKey(head.Name.Text) && (head.Arguments.IsEmpty || stages.Find(head.Name.Text) is null);
        var current =
            !isName ? Add(scope, head, null)
            : head.Arguments.IsEmpty ? scope.Lookup(head.Name.Text)
            : new Diagnostic(head.Arguments[0].Value.Place, $"expected `|>` after `{head.Name.Text}`");
        foreach (var stage in chain.Stages[1..])
        {
            if (current.Fails(out var value, out var error))
            {
                // The stages that follow cannot be checked against their input, but their names can.
                faults.AddRange(error is Diagnostic fault ? [fault] : []);
                current = stages.Find(stage.Name.Text) is null ? Unknown(stage, []) : Scope.Reported;
                continue;
            }
            current = value is Value.Reference input
                ? Add(scope, stage, input.Step)
                : new Diagnostic(
                    head.Place,
                    $"`{head.Name.Text}` is a constant, so it cannot be piped into `{stage.Name.Text}`; to read a file, write `read {head.Name.Text}`"
                );
        }
        return current;
    }

    private Diagnostic Unknown(StageSyntax syntax, IEnumerable<string> names) =>
        new(
            syntax.Name.Place,
            $"no stage {(names.Any() ? "or name " : "")}{Wording.Quoted(syntax.Name.Text)}; "
                + (
                    Wording.Nearest(syntax.Name.Text, names) is null && Misnomers.OfStage(syntax.Name.Text) is { } advice ? advice
                    : Wording.Nearest(syntax.Name.Text, [.. names, .. stages.Stages.Select(stage => stage.Name)]) is { } near
                        ? $"did you mean `{near}`?"
                    : "`zonal stages` lists the stages"
                )
        );

    private Fin<Value> Add(Scope scope, StageSyntax syntax, Step? input)
    {
        if (stages.Find(syntax.Name.Text) is not { } stage)
        {
            return Unknown(syntax, input is null ? scope.Names.Keys.Order(StringComparer.Ordinal) : []);
        }
        if (stage.FormFor(input?.Kind) is null)
        {
            return new Diagnostic(syntax.Name.Place, stages.WrongInput(stage, input?.Kind));
        }
        if (
            Outcomes.Each(syntax.Arguments.Length, i => Argument(scope, stage, syntax, i)).Fails(out var arguments, out var error)
        )
        {
            return error;
        }

        var step = new Step(stage, input, arguments);
        places.TryAdd(step, syntax);
        if (step.Faults() is { IsEmpty: false } wrong)
        {
            Place At(string? mention) =>
                arguments.Select(argument => argument.Name).ToList().IndexOf(mention ?? "") is >= 0 and var i
                    ? (syntax.Arguments[i].Name?.Place ?? syntax.Arguments[i].Value.Place).Through(
                        syntax.Arguments[i].Value.Place
                    )
                    : Locate(syntax, mention);
            faults.AddRange(wrong.Select(fault => new Diagnostic(At(fault.Mention), fault.Text)));
            return Scope.Reported;
        }
        // An output passes its input on, so that a pipeline can be saved halfway.
        outputs.AddRange(step.Kind == Kinds.Output ? [step] : []);
        return new Value.Reference(step.Kind == Kinds.Output ? input ?? step : step);
    }

    private Fin<Argument> Argument(Scope scope, Stage stage, StageSyntax syntax, int position)
    {
        string? NameAt(int i) =>
            (
                syntax.Arguments[i].Name?.Text is { } word && word == stage.Synonym.Word
                    ? stage.Synonym.Parameter
                    : syntax.Arguments[i].Name?.Text
            )
            ?? (
                i < Math.Min(stage.Positional, stage.Parameters.Length)
                && syntax.Arguments[..i].All(earlier => earlier.Name is null)
                    ? stage.Parameters[i].Name
                    : null
            );
        var (label, value) = syntax.Arguments[position];
        if (NameAt(position) is not { } name)
        {
            var unused =
                stage.Parameters.FirstOrDefault(parameter =>
                    Enumerable.Range(0, syntax.Arguments.Length).All(i => NameAt(i) != parameter.Name)
                ) ?? stage.Open;
            return new Diagnostic(
                value.Place,
                value is Syntax.Word word && stages.Find(word.Text) is not null ? $"expected `|>` before `{word.Text}`"
                    : unused is null
                        ? $"`{stage.Name}` takes no more arguments; several values go in [brackets], and an expression in (parentheses)"
                    : $"this argument needs its name, as in `{unused.Name}=..`; `zonal stages {stage.Name}` lists the parameters"
            );
        }
        var parameter = stage.ParameterNamed(name);
        if (parameter is null && stage.Parameters is [{ Words: WordMeaning.ColumnFormula }])
        {
            return new Diagnostic(label!.Place.Through(value.Place), "an expression goes in (parentheses)");
        }
        if (parameter is null && Misnomers.OfParameter(stage, name) is { } advice)
        {
            return new Diagnostic(label!.Place.Through(value.Place), $"`{stage.Name}` has no parameter `{name}`; {advice}");
        }
        if (label is null && value is Syntax.Items && ReferenceEquals(parameter, ReportStage.Title))
        {
            return new Diagnostic(value.Place, "the title comes first, as in `report \"Title\" [fit]`");
        }
        if (
            label is null
            && value is Syntax.Word next
            && parameter?.Words == WordMeaning.Nothing
            && !scope.Names.ContainsKey(next.Text)
            && stages.Find(next.Text) is not null
        )
        {
            return new Diagnostic(value.Place, $"expected `|>` before `{next.Text}`");
        }
        return Enumerable.Range(0, position).Any(i => NameAt(i) == name)
            ? new Diagnostic(label?.Place ?? value.Place, $"{Wording.Quoted(name)} is given twice")
            : Resolve(scope, value, parameter).Map(resolved => new Argument(name, resolved));
    }

    // The name of a number stands for it only where a number can stand; elsewhere it is a column or an option.
    private static Fin<Value> Resolve(Scope scope, Syntax syntax, Parameter? parameter)
    {
        bool Suits(Value value) => parameter?.Canonical(value).IsSucc == true;
        bool SuitsList(Value number) =>
            syntax is Syntax.Items items && Suits(new Value.Items([.. items.Elements.Take(3).Select(_ => number)]));
        return scope.Resolve(
            syntax,
            parameter?.Words ?? WordMeaning.Itself,
            constant =>
                constant is not Value.Reference
                && (constant is not Value.Number || Suits(constant) || SuitsList(new Value.Number(1)))
        );
    }
}
