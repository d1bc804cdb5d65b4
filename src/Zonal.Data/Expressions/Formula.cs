using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>An expression checked against a table. It evaluates on a batch whose first columns are <paramref name="Columns"/>.</summary>
internal sealed record Formula(ImmutableArray<string> Columns, Field Result, Func<Batch, Fin<Values>> Evaluate)
{
    public const int MaxDepth = 200;

    public static Fin<Formula> Of(Expr expression, Table table, ColumnType? wanted = null) =>
        from _ in Check(expression)
        let written = expression.Columns.Distinct().ToImmutableArray()
        from fields in written.Each(name => table.Find(name).Reworded(error => Misread(name, expression, table) ?? error))
        let compiler = new Compiler(name => written.IndexOf(name) is var i ? (fields[i], i) : default)
        from term in wanted is { } type ? compiler.As(type, expression, "the condition") : compiler.Compile(expression)
        select new Formula(
            [.. fields.Select(field => field.Name)],
            term.Field,
            batch => term.Evaluate(batch.WithColumns(batch.Columns.Take(fields.Length)))
        );

    /// <summary>What can be checked without a table.</summary>
    public static Fin<Unit> Check(Expr expression) =>
        expression switch
        {
            { Depth: > MaxDepth } => Error.New(
                $"the expression nests deeper than the limit of {MaxDepth}; split it with `derive`, or use `in [..]`"
            ),
            Expr.Number number => Outcomes.Require(double.IsFinite(number.Value), "a number in an expression must be finite"),
            Expr.Applied call => Functions.Misuse(call.Function, call.Arguments.Length) is { } misuse
                ? Error.New(misuse)
                : call.Arguments.Each(Check).Map(_ => Unit.Default),
            _ => Outcomes.Done,
        };

    // A word that was meant as something other than a column.
    private static MentionError? Misread(string name, Expr whole, Table table)
    {
        bool IsCompared(Expr expression) =>
            expression is Expr.Applied call
            && (
                (
                    call is { Function: "=" or "<>" or "in", Arguments: [Expr.Named left, ..] }
                    && left.Name != name
                    && call.Arguments.Contains(Expr.Column(name))
                ) || call.Arguments.Any(IsCompared)
            );
        var awkward = table.Names.FirstOrDefault(column =>
            column.Length > name.Length
            && column.StartsWith(name, StringComparison.Ordinal)
            && column[name.Length] is '-' or '/' or '(' or '%' or '+'
        );
        var advice =
            table.Names.Contains(name, StringComparer.OrdinalIgnoreCase) ? null
            : awkward is not null ? $"a name with signs in it goes in double backticks: `{Wording.Quoted(awkward)}`"
            : name.ToUpperInvariant() is "NA" or "NAN" or "NULL" or "NONE" ? "test for a missing value with `isMissing(..)`"
            : name == "pi" ? "the number is `pi()`"
            : IsCompared(whole) && Wording.Nearest(name, table.Names) is null
                ? $"if it is text, put it in quotes: \"{Wording.Printable(name)}\""
            : null;
        return advice is null ? null : new(name, $"no column {Wording.Quoted(name)}; {advice}");
    }

    private sealed record Term(Field Field, Func<Batch, Fin<Values>> Evaluate)
    {
        public Term(ColumnType type, Func<Batch, Fin<Values>> evaluate)
            : this(new Field("", type), evaluate) { }

        public Term Coerced(ColumnType type) =>
            Field.Declared == type
                ? this
                : new(type, batch => Evaluate(batch).Bind(values => Coercion.To(type, values, Field.Name, batch.Origin)));

        /// <summary>The other rows are missing and are never looked at, so that a condition can guard against a bad cell.</summary>
        public Fin<Values> Only(Batch batch, Func<int, bool> needed)
        {
            var some = batch.Where(needed);
            var next = 0;
            return some.Count == batch.Count
                ? Evaluate(batch)
                : Evaluate(some).Map(values => values.Take(Spans.Generate(batch.Count, row => needed(row) ? next++ : -1)));
        }
    }

    private sealed class Compiler(Func<string, (Field Field, int Position)> column)
    {
        public Fin<Term> Compile(Expr expression) =>
            expression switch
            {
                Expr.Number number => Constant(new Values<double>([number.Value])),
                Expr.Text text => Constant(new Values<string?>([text.Value])),
                Expr.Truth truth => Constant(new Values<bool?>([truth.Value])),
                Expr.Named named when column(named.Name) is var (field, position) => new Term(
                    field,
                    batch => batch.Columns[position]
                ),
                Expr.Applied call => Call(call.Function, call.Arguments),
                _ => throw new ArgumentOutOfRangeException(nameof(expression)),
            };

        public Fin<Term> As(ColumnType type, Expr expression, string role) =>
            expression is Expr.Text text && type == ColumnType.Time
                ? Coercion
                    .To(type, new Values<string?>([text.Value]), "", Origin.InMemory(0..1))
                    .BiBind<Term>(
                        time => Constant(time),
                        _ => Error.New($"{Wording.Quoted(text.Value)} is not a date; write it as in \"2024-01-31\"")
                    )
                : Compile(expression)
                    .Bind<Term>(term =>
                        term.Field.Declared is not { } actual
                        || actual == type
                        || (actual, type) is (ColumnType.Integer, ColumnType.Number)
                        || (actual == ColumnType.Text && expression is Expr.Named)
                            ? term.Coerced(type)
                            : Error.New(
                                $"{role} must be {Coercion.Noun(type)}, but {(expression is Expr.Named named ? $"column {Wording.Quoted(named.Name)}" : "it")} is {Coercion.Noun(actual)}"
                                    + (
                                        type == ColumnType.Boolean ? "; compare it with something, as in `(x > 0)`"
                                        : expression is Expr.Text
                                            ? "; in an expression \"quotes\" make text, and a column's name goes bare or in ``double backticks``"
                                        : "; convert it with `number(..)`, `text(..)` or `time(..)`"
                                    )
                            )
                    );

        // Most batches are of one length, and share one column.
        private static Term Constant(Values one)
        {
            var last = one;
            return new(
                one.Type!.Value,
                batch => last is var known && known.Count == batch.Count ? known : last = one.Take(new int[batch.Count])
            );
        }

        private static Term Combined(
            ColumnType type,
            ImmutableArray<Term> arguments,
            Func<ImmutableArray<Values>, Origin, Values> apply
        ) => new(type, batch => arguments.Each(argument => argument.Evaluate(batch)).Map(values => apply(values, batch.Origin)));

        private static Term Logical(Function function, Term left, Term right, bool decisive) =>
            new(
                ColumnType.Boolean,
                batch =>
                    from first in left.Evaluate(batch)
                    let truths = first.As<bool?>()
                    from second in right.Only(batch, row => truths[row] != decisive)
                    select function.Apply([first, second], batch.Origin)
            );

        private static Values Choose(Values first, Values second, Func<int, bool?> takeFirst) =>
            first
                .Concat([second])
                .Take(
                    Spans.Generate(
                        first.Count,
                        row =>
                            takeFirst(row) switch
                            {
                                true => row,
                                false => first.Count + row,
                                null => -1,
                            }
                    )
                );

        private static int? Order(Values a, Values b, int row) =>
            a.IsMissing(row) || b.IsMissing(row)
                ? null
                : a switch
                {
                    Values<double> numbers => numbers.Data[row].CompareTo(b.As<double>()[row]),
                    Values<long?> integers => Nullable.Compare(integers.Data[row], b.As<long?>()[row]),
                    Values<DateTime?> times => Nullable.Compare(times.Data[row], b.As<DateTime?>()[row]),
                    _ => string.CompareOrdinal(a.Text(row), b.Text(row)),
                };

        private static Values<bool?> Compare(string operation, Values a, Values b)
        {
            bool less = operation.Contains('<'),
                equal = operation.Contains('='),
                greater = operation.Contains('>');
            if (a is Values<double> { Data: var left } && b is Values<double> { Data: var right })
            {
                var truths = new bool?[left.Length];
                for (var row = 0; row < left.Length; row++)
                {
                    truths[row] =
                        left[row] < right[row] ? less
                        : left[row] > right[row] ? greater
                        : left[row] == right[row] ? equal
                        : null;
                }
                return new(truths);
            }
            return new(
                Spans.Generate<bool?>(
                    a.Count,
                    row =>
                        Order(a, b, row) switch
                        {
                            null => null,
                            < 0 => less,
                            0 => equal,
                            _ => greater,
                        }
                )
            );
        }

        private Fin<Term> Call(string name, ImmutableArray<Expr> arguments) =>
            name switch
            {
                "text" => Compile(arguments[0]).Map(term => term.Coerced(ColumnType.Text)),
                "number" => Compile(arguments[0]).Map(term => term.Coerced(ColumnType.Number)),
                "time" => arguments[0] is Expr.Text
                    ? As(ColumnType.Time, arguments[0], "")
                    : Compile(arguments[0]).Map(term => term.Coerced(ColumnType.Time)),
                // Whether NA is missing depends on the column's type.
                "isMissing" => Compile(arguments[0])
                    .Bind(term => term.Field.Settle().Map(term.Coerced))
                    .Map(term =>
                        Combined(
                            ColumnType.Boolean,
                            [term],
                            (values, origin) =>
                                new Values<bool?>(Spans.Generate<bool?>(origin.Count, row => values[0].IsMissing(row)))
                        )
                    ),
                "if" => from condition in As(ColumnType.Boolean, arguments[0], "the condition of `if`")
                        from branches in Alike(name, arguments[1..])
                        select new Term(
                            branches[0].Field.Declared!.Value,
                            batch =>
                                from truths in condition.Evaluate(batch).Map(values => values.As<bool?>())
                                from first in branches[0].Only(batch, row => truths[row] == true)
                                from second in branches[1].Only(batch, row => truths[row] == false)
                                select Choose(first, second, row => truths[row])
                        ),
                "and" or "or" => arguments
                    .Each(argument => As(ColumnType.Boolean, argument, $"what `{name}` takes"))
                    .Map(terms => Logical(Functions.Typed[name], terms[0], terms[1], decisive: name == "or")),
                "coalesce" => Alike(name, arguments)
                    .Map(terms => new Term(
                        terms[0].Field.Declared!.Value,
                        batch =>
                            from first in terms[0].Evaluate(batch)
                            from second in terms[1].Only(batch, first.IsMissing)
                            select Choose(first, second, row => !first.IsMissing(row))
                    )),
                "in" => Alike(name, arguments)
                    .Map(terms =>
                        Combined(
                            ColumnType.Boolean,
                            terms,
                            (values, origin) =>
                                new Values<bool?>(
                                    Spans.Generate(
                                        origin.Count,
                                        row =>
                                            values[0].IsMissing(row)
                                                ? default(bool?)
                                                : values.Skip(1).Any(choice => Order(values[0], choice, row) == 0)
                                    )
                                )
                        )
                    ),
                _ when Functions.Typed.GetValueOrDefault(name) is { } function => Outcomes
                    .Each(arguments.Length, i => As(function.Takes[i], arguments[i], $"what `{name}` takes"))
                    .Map(terms => Combined(function.Gives, terms, function.Apply)),
                _ => Alike(name, arguments)
                    .Map(terms => Combined(ColumnType.Boolean, terms, (values, _) => Compare(name, values[0], values[1]))),
            };

        // The arguments as one type. A text file's column takes the others' type, so a comparison needs no extra pass.
        private Fin<ImmutableArray<Term>> Alike(string name, ImmutableArray<Expr> arguments) =>
            from terms in arguments.Each(Compile)
            let declared = terms.Select(term => term.Field).Where(field => field.Declared is not null).ToArray()
            let ambiguous = declared.All(field => field.Declared == ColumnType.Integer)
                || (name is "<" or "<=" or ">" or ">=" && declared.Any(field => field.Declared == ColumnType.Text))
            from typed in ambiguous
                ? terms.Each(term => term.Field.Settle().Map(type => new Field("", type)))
                : ImmutableArray.Create(declared)
            let type = (
                typed.FirstOrDefault(field => field.Declared == ColumnType.Number)
                ?? typed.FirstOrDefault(field => field.Declared != ColumnType.Text)
            )?.Declared
                ?? ColumnType.Text
            from alike in Outcomes.Each(
                arguments.Length,
                i => terms[i].Field.Declared == type ? terms[i] : As(type, arguments[i], $"each side of `{name}`")
            )
            select alike;
    }
}
