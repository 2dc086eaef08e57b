"""Reads a textbook file, then looks over the whole for signs of a misreading."""

import re
from collections import Counter

from lpsolve.errors import InputError
from lpsolve.formats.builder import Builder, listing
from lpsolve.formats.textbook import words
from lpsolve.formats.textbook.arithmetic import TIMES_PARAMETER
from lpsolve.formats.textbook.layout import Layout
from lpsolve.formats.textbook.numbering import Line
from lpsolve.formats.textbook.statements import StatementReader
from lpsolve.formats.textbook.words import DECLARATION, FILLER
from lpsolve.formats.tokens import NAME, NUMBER, RELATIONS, SIGNS, Tokens
from lpsolve.model import ParametricProblem, Problem
from lpsolve.progress import tick
from lpsolve.rational import ZERO


def read(text: str) -> Problem:
    return _read(text, None).problem()


def read_parametric(text: str, parameter: str) -> ParametricProblem:
    model = _read(text, parameter)
    if model.columns.pop(parameter, None) is None:
        raise InputError(
            f"the parameter '{parameter}' is not in the model; write a product as '2{parameter}' or '{parameter} x'"
        )
    slopes = [-row.coefficients.pop(parameter, ZERO) for row in model.rows]
    for row in model.rows:
        if any(name[0] == TIMES_PARAMETER for name in row.coefficients):
            fault = InputError(
                "the parameter may be in costs or right-hand sides, not in a row's coefficients"
            )
            raise model.locate(fault, row.line, None)
    constant = model.objective.pop(parameter, ZERO)
    costs = {
        n[1:]: model.objective.pop(n) for n in list(model.objective) if n[0] == TIMES_PARAMETER
    }
    problem = model.problem()
    sides = {
        row.name: slope for row, slope in zip(problem.constraints, slopes, strict=True) if slope
    }
    return ParametricProblem(
        problem, parameter, {n: c for n, c in costs.items() if c}, constant, sides
    )


def _read(text: str, parameter: str | None) -> Builder:
    model = Builder(text)
    tokens = words.tokenize(model)
    if not tokens.count:
        raise InputError("the file is empty but for comments")
    tokens.respell(words.plain_spellings(tokens))
    layout = Layout(tokens)
    reader = StatementReader(tokens, parameter)
    with reader.placing_errors():
        # `all integer` must come after every variable, wherever it stands.
        for passage in sorted(
            layout.passages,
            key=lambda p: (
                tokens.texts[p.start].lower() == "all" and tokens.kinds[p.start + 1] not in SIGNS
            ),
        ):
            tick()
            reader.read(passage)
    if not layout.passages:
        raise tokens.error(0, "expected an objective such as 'max x + y', or a constraint")
    uses = Counter(tokens.texts)
    layout.numbering.require_counting(model.columns)
    for title in layout.titles:
        _require_title(tokens, title, has_objective=layout.objective is not None)
    _require_distinct_words(tokens, layout, reader, uses)
    _require_clear_exponents(tokens, uses)
    _warn_of_stray_names(tokens, reader, uses)
    _settle_signs(model, reader, parameter)
    model.warn_of_default_signs()
    return model


def _require_title(tokens: Tokens, line: Line, has_objective: bool) -> None:
    """A line that might be part of the model is never dropped."""
    kinds, texts = tokens.kinds, tokens.texts
    span = range(line.start, line.stop)
    variables = tokens.model.columns
    mentions = [k for k in span if kinds[k] == NAME and texts[k] in variables]
    prose = [k for k in span if kinds[k] in (NAME, FILLER) and texts[k] not in variables]
    computes = any(
        kinds[k - 1] in ("-", "*")
        or kinds[k + 1] in ("-", "*", "/")
        or (kinds[k - 1] == NUMBER and k > line.start)
        for k in mentions
    )
    declares = any(kinds[k] == DECLARATION for k in span) and (
        mentions or any(texts[k].lower() in ("all", "variables") for k in span)
    )
    aims = any(re.match("(?i)ma[xk]|min|obj|opt|goal", texts[k]) for k in prose)
    algebraic = any(
        kinds[k] == NUMBER and kinds[k + 1] == NAME and tokens.touches(k + 1) for k in span
    )
    if (
        computes
        or declares
        or (mentions and (aims or len(prose) < 2))
        or (not has_objective and (aims or (algebraic and not prose[1:])))
    ):
        raise tokens.error(
            line.start,
            "this line is not understood, and may be part of the model; "
            "start an objective with 'max' or 'min', or put # before a title",
        )
    tokens.warn(
        line.start, f"'{tokens.source(line.start, line.stop)[:50]}' is read as a title", "title"
    )


def _require_distinct_words(
    tokens: Tokens, layout: Layout, reader: StatementReader, uses: Counter[str]
) -> None:
    variables = tokens.model.columns
    for k in layout.keywords:
        if tokens.texts[k] in variables:
            raise tokens.error(
                k, f"'{tokens.texts[k]}' is both a keyword and a variable; rename the variable"
            )
    if (at := reader.objective_name_at) is not None and tokens.texts[at] in variables:
        name = tokens.texts[at]
        raise tokens.error(
            at, f"'{name}' is both the objective's name and a variable; rename one of them"
        )
    if layout.objective is None:
        for name in variables:
            if re.fullmatch(words.SENSE, name, re.IGNORECASE) and uses[name] == 1:
                raise tokens.error(
                    tokens.texts.index(name),
                    "an objective has no relation; start the constraints on a new line",
                )


def _require_clear_exponents(tokens: Tokens, uses: Counter[str]) -> None:
    """`2e1` is twenty, unless the model has a variable e1; `2e+3f` might be two terms."""
    for word in uses:
        if match := word[:1] in "0123456789." and re.fullmatch(
            r"[0-9./]+(([eE])[+-]?[0-9]+)", word
        ):
            variable = match[1] if match[1].isalnum() else match[2]
            if variable in tokens.model.columns:
                raise tokens.error(
                    tokens.texts.index(word),
                    f"'{word[:40]}' could be one number or hold the variable {variable}; put a space before {variable}, or write the number out",
                )
    if any(re.fullmatch("[0-9.]+[eE][+-][0-9]+", word) for word in uses):
        for k, word in enumerate(tokens.texts):
            if (
                tokens.kinds[k] == NUMBER
                and tokens.kinds[k + 1] == NAME
                and tokens.touches(k + 1)
                and re.search("[eE][+-]", word)
            ):
                tokens.warn(k, f"'{word[:40]}' is read as one number", "exponent")


def _warn_of_stray_names(tokens: Tokens, reader: StatementReader, uses: Counter[str]) -> None:
    model, kinds = tokens.model, tokens.kinds
    if unused := set(reader.only_declared).difference(
        model.objective, *(row.coefficients for row in model.rows)
    ):
        for name, k in reader.only_declared.items():
            if name in unused:
                tokens.warn(
                    k, f"{name} is in no row and not in the objective; is it misspelt?", "unused"
                )
    for k in sorted(tokens.first_on_line):
        if k > 3 and kinds[k - 3] in RELATIONS and kinds[k - 2 : k] == [NUMBER, NAME]:
            name = tokens.texts[k - 1]
            if uses[name] == 1 and name in model.columns and name != reader.parameter:
                tokens.warn(
                    k - 1, f"{name} is read as a variable; if it is a unit, put # before it", "unit"
                )
    for name in model.columns:
        if (call := name[-1] == ")" and re.fullmatch(r"\w+\((\w+)\)", name)) and call[
            1
        ] in model.columns:
            model.warn(
                None, f"{name} is read as one variable, not as a function or product", "call"
            )


def _settle_signs(model: Builder, reader: StatementReader, parameter: str | None) -> None:
    unsigned = []
    for name, column in model.columns.items():
        if column.lower_line:
            if name in reader.free and column.lower == 0:
                model.warn(
                    reader.free[name],
                    f"{name} is called free, but {name} >= 0 stays in force",
                    "free",
                )
        elif name in reader.free or (column.upper is not None and column.upper <= 0):
            column.lower = None
        elif name != parameter:
            unsigned.append(name)
    if unsigned and reader.gives_signs:
        model.warn(
            None, f"no sign is given for {listing(unsigned, 20)}: read as >= 0; say 'free' if not"
        )
