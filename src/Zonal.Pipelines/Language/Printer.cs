using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Plans as text. Hashes are taken of this text, so it does not change between releases.</summary>
internal static class Printer
{
    public static string Print(Plan plan)
    {
        var used = new System.Collections.Generic.HashSet<Step>();
        var shared = plan
            .Steps.SelectMany(step => step.Dependencies)
            .Where(step => !used.Add(step))
            .Concat(plan.Steps.SelectMany(step => step.References))
            .ToHashSet();
        var names = new Dictionary<Step, string>();
        foreach (var step in plan.Steps.Where(shared.Contains))
        {
            names.Add(step, $"{step.Stage.Name}_{names.Count + 1}");
        }
        string Chain(Step last, string indent)
        {
            var lines = new Stack<string>();
            for (var step = last; step is not null; step = step.Input)
            {
                if (step != last && names.TryGetValue(step, out var name))
                {
                    lines.Push(name);
                    break;
                }
                lines.Push(Print(step, other => names[other]));
            }
            return string.Join(lines.Count == 2 && last.Kind == Kinds.Output ? " |> " : $"\n{indent}|> ", lines);
        }
        return string.Join(
            "\n",
            plan.Steps.Where(names.ContainsKey)
                .Select(step => $"let {names[step]} =\n    {Chain(step, "    ")}\n")
                .Concat(plan.Outputs.Select(output => Chain(output, "") + "\n"))
        );
    }

    public static string Print(Step step, Func<Step, string> nameOf) =>
        string.Join(
            ' ',
            step.Arguments.Select(
                    (argument, i) => (IsPositional(step, i) ? "" : Word(argument.Name) + "=") + Print(argument.Value, nameOf)
                )
                .Prepend(step.Stage.Name)
        );

    public static string Print(Value value, Func<Step, string> nameOf) =>
        value switch
        {
            Value.Word word => Word(word.Content),
            Value.Items items => $"[{string.Join(", ", items.Elements.Select(element => Print(element, nameOf)))}]",
            Value.Reference reference => nameOf(reference.Step),
            Value.Formula formula => $"({Print(formula.Expression, ExpressionParser.Lowest)})",
            _ => Print(ArgumentTypes.Expression(value)!, ExpressionParser.Lowest),
        };

    private static bool IsPositional(Step step, int i) =>
        i < Math.Min(step.Stage.Positional, step.Stage.Parameters.Length)
        && step.Stage.Parameters[i].IsRequired
        && step.Arguments[i].Name == step.Stage.Parameters[i].Name;

    private static bool IsPlain(string name) => Lexer.IsWord(name) && !ExpressionParser.Keywords.Contains(name);

    private static string Word(string name) => IsPlain(name) ? name : Quoted(name);

    private static string Quoted(string text)
    {
        var quoted = new System.Text.StringBuilder("\"");
        foreach (var character in text)
        {
            quoted.Append(
                character switch
                {
                    '"' or '\\' => "\\" + character,
                    '\n' => "\\n",
                    '\t' => "\\t",
                    _ => char.IsControl(character) || char.IsSurrogate(character)
                        ? $"\\u{(int)character:X4}"
                        : character.ToString(),
                }
            );
        }
        return quoted.Append('"').ToString();
    }

    private static string Print(Expr expression, int least)
    {
        var (text, level) = expression switch
        {
            { Depth: > Formula.MaxDepth } => ("..", ExpressionParser.AtomLevel),
            Expr.Number number => (
                Wording.Exact(number.Value),
                double.IsNegative(number.Value) ? ExpressionParser.NegateLevel : ExpressionParser.AtomLevel
            ),
            Expr.Text constant => (Quoted(constant.Value), ExpressionParser.AtomLevel),
            Expr.Truth truth => (truth.Value ? "true" : "false", ExpressionParser.AtomLevel),
            Expr.Named named => (Column(named.Name), ExpressionParser.AtomLevel),
            Expr.Applied call => Print(call),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };
        return level < least ? $"({text})" : text;
    }

    private static string Column(string name) =>
        IsPlain(name) ? name
        : name.Length > 0 && !name.Any(character => character == '`' || char.IsControl(character) || char.IsSurrogate(character))
            ? $"``{name}``"
        : $"column({Quoted(name)})";

    private static (string, int) Print(Expr.Applied call) =>
        (call.Function, call.Arguments) switch
        {
            ("if", [var condition, var then, var otherwise]) => (
                $"if {Print(condition, 1)} then {Print(then, 1)} else {Print(otherwise, 0)}",
                ExpressionParser.Lowest
            ),
            ("not", [var operand]) => ($"not {Print(operand, ExpressionParser.NotLevel)}", ExpressionParser.NotLevel),
            ("negate", [var operand]) => ($"-{Print(operand, ExpressionParser.PowerLevel)}", ExpressionParser.NegateLevel),
            ("in", [var item, .. var choices]) => (
                $"{Print(item, ExpressionParser.ComparisonLevel + 1)} in [{string.Join(", ", choices.Select(choice => choice is Expr.Applied or Expr.Named ? $"({Print(choice, 0)})" : Print(choice, 0)))}]",
                ExpressionParser.ComparisonLevel
            ),
            (var name, [var left, var right]) when ExpressionParser.Level(name) is { } level => (
                $"{Print(left, level is ExpressionParser.PowerLevel or ExpressionParser.ComparisonLevel ? level + 1 : level)} {name} {Print(right, level == ExpressionParser.PowerLevel ? level : level + 1)}",
                level
            ),
            var (name, arguments) => (
                $"{name}({string.Join(", ", arguments.Select(argument => Print(argument, 0)))})",
                ExpressionParser.AtomLevel
            ),
        };
}
