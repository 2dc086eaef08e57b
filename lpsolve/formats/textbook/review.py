"""Looks over a file once all its variables are known, for signs that it was misread."""

import re
from bisect import bisect_right
from collections import Counter
from itertools import chain

from lpsolve.formats.textbook import words
from lpsolve.formats.textbook.layout import Layout
from lpsolve.formats.textbook.numbering import Line
from lpsolve.formats.textbook.statements import StatementReader
from lpsolve.formats.textbook.words import DECLARATION, FILLER
from lpsolve.formats.tokens import NAME, NUMBER, RELATIONS, Tokens

_AIM = re.compile("ma[xk]|min|obj|opt|goal", re.IGNORECASE)
_CALL = re.compile(r"\w++\((\w++)\)")
_KIND = re.compile("whole|negative|positive|real|continuous|discrete", re.IGNORECASE)
_TYPED = 200  # variables; a larger model was written by a program
_LATIN = str.maketrans("асеорхуАВСЕНКМОРТХοΑΒΕΖΗΚΜΝΟΡΤΥΧ", "aceopxyABCEHKMOPTXoABEZHKMNOPTYX")


def review(layout: Layout, reader: StatementReader) -> None:
    """Refuse what has two readings, and warn of what is merely odd."""
    tokens = layout.tokens
    layout.numbering.require_counting(tokens.model.variables)
    for title in layout.titles:
        if _may_be_model(tokens, title, has_objective=layout.objective is not None):
            raise tokens.error(
                title.start,
                "this line is not understood, and may be part of the model; "
                "start an objective with 'max' or 'min', or put # before a title",
            )
        words_of_title = tokens.source(title.start, title.stop)[:50]
        tokens.warn(title.start, f"'{words_of_title}' is read as a title", "title")
    _require_distinct_words(tokens, layout, reader)
    _require_clear_exponents(tokens)
    _warn_of_stray_names(tokens, reader)
    if len(tokens.model.variables) <= _TYPED:
        _warn_of_look_alikes(tokens)
    rows = [passage.start for passage in layout.passages if passage is not layout.objective]
    if len(rows) > 1 and all(tokens.text.startswith("- ", tokens.starts[k]) for k in rows):
        tokens.warn(rows[0], "every row starts with '- ', which is read as minus, not as a bullet")


def _may_be_model(tokens: Tokens, line: Line, has_objective: bool) -> bool:
    kinds, texts, variables = tokens.kinds, tokens.texts, tokens.model.variables
    span = range(line.start, line.stop)
    mentions = [k for k in span if kinds[k] == NAME and texts[k] in variables]
    prose = [texts[k] for k in span if kinds[k] in (NAME, FILLER) and texts[k] not in variables]
    aims = any(map(_AIM.match, prose))
    declares = DECLARATION in kinds[line.start : line.stop] or any(map(_KIND.fullmatch, prose))
    if mentions:
        computes = any(
            kinds[k + 1] in ("-", "*", "/")
            or (k > line.start and kinds[k - 1] in ("-", "*", NUMBER))
            for k in mentions
        )
        return computes or declares or aims or len(prose) < 2
    if declares and any(word.lower() in ("all", "variables") for word in prose):
        return True
    if words.OBJECTIVE.match(tokens.text, tokens.starts[line.start]) and len(prose) < 3:
        return True
    algebraic = any(kinds[k : k + 2] == [NUMBER, NAME] and tokens.touches(k + 1) for k in span)
    return not has_objective and (aims or (algebraic and len(prose) < 2))


def _require_distinct_words(tokens: Tokens, layout: Layout, reader: StatementReader) -> None:
    variables = tokens.model.variables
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
            if re.fullmatch(words.SENSE, name, re.IGNORECASE) and tokens.texts.count(name) == 1:
                raise tokens.error(
                    tokens.texts.index(name),
                    "an objective has no relation; start the constraints on a new line",
                )


def _require_clear_exponents(tokens: Tokens) -> None:
    """`2e1` is twenty, unless the model has a variable e1; `2e+3f` might be two terms."""
    texts, kinds = tokens.texts, tokens.kinds
    for match in re.finditer(r"([eE])(?<=[0-9.].)[+-]?[0-9]++", tokens.text):
        k = bisect_right(tokens.starts, match.start()) - 1
        if k < 0 or kinds[k] != NUMBER or tokens.stop(k) != match.end():
            continue
        variable = match[0] if match[0].isalnum() else match[1]
        if variable in tokens.model.variables:
            raise tokens.error(
                k,
                f"'{texts[k][:40]}' could be one number or hold the variable {variable}; "
                f"put a space before {variable}, or write the number out",
            )
        if variable == match[1] and kinds[k + 1] == NAME and tokens.touches(k + 1):
            tokens.warn(k, f"'{texts[k][:40]}' is read as one number", "exponent")


def _warn_of_stray_names(tokens: Tokens, reader: StatementReader) -> None:
    model, kinds = tokens.model, tokens.kinds
    rows = (row.coefficients for row in model.rows)
    if reader.only_declared and (
        unused := set(reader.only_declared).difference(model.objective, *rows)
    ):
        for name, k in reader.only_declared.items():
            if name in unused:
                tokens.warn(
                    k, f"{name} is in no row and not in the objective; is it misspelt?", "unused"
                )
    ends = [
        k - 1
        for k in tokens.first_on_line
        if k > 3 and kinds[k - 3] in RELATIONS and kinds[k - 2 : k] == [NUMBER, NAME]
    ]
    uses = Counter(name for k in range(tokens.count if ends else 0) for name in tokens.names(k))
    for k in sorted(ends):
        if (
            uses[name := tokens.texts[k]] == 1
            and name in model.variables
            and name != reader.parameter
        ):
            tokens.warn(
                k, f"{name} is read as a variable; if it is a unit, put # before it", "unit"
            )
    if len(model.objective) == 1 and model.rows and not model.columns.keys() & model.objective:
        [name] = model.objective
        if not any(name in row.coefficients for row in model.rows):
            model.warn(None, f"the objective is the variable {name}, which is in no row")
    for name in model.variables if "(" in tokens.text else ():
        if (call := _CALL.fullmatch(name)) and call[1] in model.variables:
            model.warn(
                None, f"{name} is read as one variable, not as a function or product", "call"
            )


def _warn_of_look_alikes(tokens: Tokens) -> None:
    model = tokens.model
    uses = Counter(chain(model.objective, *(row.coefficients for row in model.rows)))
    first: dict[str, str] = {}
    for name in model.variables:
        look = re.sub(r"^([^\W\d_]++)_(?=[0-9]++$)", r"\1", name.translate(_LATIN))
        if (other := first.setdefault(look, name)) != name:
            model.warn(None, f"{other} and {name} look alike, and are two variables", "alike")
        halves = ((name[:k], name[k:]) for k in range(1, min(len(name), 20)))
        if uses[name] == 1 and any(
            a in model.variables and b in model.variables for a, b in halves
        ):
            model.warn(
                None, f"{name} is read as one variable; a product would not be linear", "call"
            )
