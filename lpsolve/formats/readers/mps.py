"""The reader of MPS, both fixed and free.

This file minimises ``-3 x`` subject to ``2 x <= 10`` and ``x <= 4``::

    NAME example
    ROWS
     N cost
     L wood
    COLUMNS
     x cost -3 wood 2
    RHS
     rhs wood 10
    BOUNDS
     UP bnd x 4
    ENDATA

A line is the heading of a section, a comment after ``*``, or data for the current section. In free
MPS, white space separates the fields. In fixed MPS they stand in set columns, so a name may hold
spaces.

Each section has one general method, which makes every check and raises every error. Two fast paths
go before those methods, and leave to them any line that is out of the ordinary: the
``try_plain_*`` methods for single lines, and `mps_columns` for a long COLUMNS section as a whole.

References
----------
B. A. Murtagh, *Advanced Linear Programming: Computation and Practice*, McGraw-Hill, 1981, describes
the format, which comes from IBM. Solvers have extended it since, and docs/formats.md gives our
reading wherever they differ.
"""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf

from lpsolve.data.errors import InputError
from lpsolve.data.model import scaled
from lpsolve.data.rational import ONE, ZERO
from lpsolve.formats.readers.builder import Builder, RawLimit, Row, finite
from lpsolve.runtime.progress import tick

# The layout of a line of fixed MPS, in offsets from 0. Whatever follows the margin is ignored.
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_FIXED_GAPS = (0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48)
_FIXED_MARGIN = slice(61, 72)

_OBJECTIVE_SECTIONS = ("OBJSENSE", "OBJSENCE", "OBJNAME")
_MODEL_SECTIONS = (
    *_OBJECTIVE_SECTIONS,
    "ROWS",
    "LAZYCONS",
    "USERCUTS",
    "COLUMNS",
    "RHS",
    "RANGES",
    "BOUNDS",
)
# What each of these sections holds. Some programs write them empty, so only data is refused.
_UNSUPPORTED_SECTIONS = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets (SOS)"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
}
# The most words that may follow an unsupported section's name in its heading, if any may.
_MAX_HEADING_ARGUMENTS = {"QSECTION": 1, "QCMATRIX": 1, "CSECTION": 3}

_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI")
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
_INTEGER_BOUNDS = ("BV", "LI", "UI")
# The types that set each bound, and what they set it to. None stands for the value on the line.
_SETS_LOWER: dict[str, RawLimit | None] = {
    **dict.fromkeys(("LO", "LI", "FX")),
    **dict.fromkeys(("FR", "MI"), -inf),
    "BV": ZERO,
}
_SETS_UPPER: dict[str, RawLimit | None] = {
    **dict.fromkeys(("UP", "UI", "FX")),
    **dict.fromkeys(("FR", "PL"), inf),
    "BV": ONE,
}

# lp_solve puts this in a comment when it writes a maximisation as the minimisation of -objective.
_NEGATED_OBJECTIVE_MARK = "origsense='MAX'"

# A longer text is too large for the tableau, nearly always, so its solve imports NumPy anyway.
_MIN_BULK_CHARACTERS = 30_000
_CHUNK_CHARACTERS = 10_000  # roughly how much text is split into lines at once
_HEADING_AFTER_COLUMNS = r"\n(?:RHS|RANGES|BOUNDS|ENDATA) *+(?!.)"
_HEADING_THAT_EXTENDS_MATRIX = r"\n[^\S\n]*+(?i:ROWS|COLUMNS|LAZYCONS|USERCUTS)(?!\S)"


def read(text: str, writer: str | None) -> Builder:
    """Read a text as free MPS or, if that fails, as fixed MPS.

    Parameters
    ----------
    text : str
        The whole file.
    writer : {"GLPK", "lp_solve"} or None
        The program that signed the file, whose conventions then apply.

    Returns
    -------
    Builder
        The model and its warnings.

    Raises
    ------
    InputError
        If both readings fail. It is the error of the reading that got further, or on a tie that
        of free MPS.
    """
    try:
        return _Reader(text, writer, fixed=False).read()
    except InputError as free_error:
        try:
            return _Reader(text, writer, fixed=True).read()
        except InputError as fixed_error:
            fixed_got_further = (fixed_error.line or 0) > (free_error.line or 0)
            raise (fixed_error if fixed_got_further else free_error) from None


def _fixed_fields(line: str) -> list[str]:
    """Return the fields of a line of fixed MPS that are not empty."""
    if any(line[gap : gap + 1].strip() for gap in _FIXED_GAPS) or line[_FIXED_MARGIN].strip():
        raise InputError(
            "this line does not fit the columns of fixed MPS, which names with spaces need"
        )
    return [field for start, stop in _FIXED_FIELDS if (field := line[start:stop].strip())]


def _numbered_lines(text: str, start: int, stop: int) -> Iterator[tuple[int, str]]:
    """Yield each line of ``text[start:stop]`` after its number in the whole text.

    The text is split a chunk at a time, since millions of lines take several times its memory.
    """
    number = text.count("\n", 0, start) + 1
    while start <= stop:
        tick()
        newline = text.find("\n", start + _CHUNK_CHARACTERS, stop)
        end = newline if newline >= 0 else stop
        lines = text[start:end].split("\n")
        yield from enumerate(lines, number)
        start, number = end + 1, number + len(lines)


def _unsupported_error(section: str) -> InputError:
    contents = _UNSUPPORTED_SECTIONS[section]
    return InputError(f"{contents} are not supported: lpsolve solves linear programs")


class _Reader:
    """One attempt to read a text, as either fixed or free MPS."""

    def __init__(self, text: str, writer: str | None, *, fixed: bool) -> None:
        self.model = Builder(text)
        self.writer = writer
        self.is_fixed = fixed
        self.split_fields: Callable[[str], list[str]] = _fixed_fields if fixed else str.split

        # Errors are raised without a place, and `read` points them at this word of this line.
        self.line_number, self.line_text, self.blamed_word = 0, "", ""

        self.section = ""  # empty before the first heading
        self.heading_after_end: str | None = None
        self.objective_row: str | None = None
        self.is_objective_negated = False
        self.row_types: dict[str, str] = {}  # N, L, G or E, for every row that was declared

        self.last_column = ""
        self.is_between_markers = False  # 'INTORG' and 'INTEND', which enclose integer columns
        self.marked_integers: list[str] = []

        self.row_values: dict[str, dict[str, RawLimit]] = {"RHS": {}, "RANGES": {}}
        self.row_value_lines: dict[str, int] = {}  # by row, the last line that gave it one
        self.first_sets: dict[str, str] = {}  # by section
        self.ignored_sets: set[tuple[str, str]] = set()  # each as its section and its name
        self.finite_limits: dict[str, Fraction] = {}  # those met so far, by their text

    def read(self) -> Builder:
        """Return the model, or raise an error that has its line and column."""
        try:
            self.read_lines()
            if self.section != "ENDATA":
                self.blamed_word = ""
                raise InputError("the file ends without ENDATA, so it may be cut short")
            self.line_text = ""  # later errors are about a whole line
            self.finish()
        except InputError as fault:
            raise self.model.locate(fault, self.line_number, self.blamed_column()) from None
        return self.model

    def blamed_column(self) -> int:
        """Return the column of the blamed word, or else of the line's first word, from 1."""
        line, word = self.line_text, self.blamed_word
        if word and (match := re.search(rf"(?<!\S){re.escape(word)}(?!\S)", line)):
            return match.start() + 1
        return len(line) - len(line.lstrip()) + 1

    # Lines and sections

    def read_lines(self) -> None:
        """Pass each line to the method for its kind and section."""
        handlers = {
            "OBJSENSE": self.read_sense,
            "OBJSENCE": self.read_sense,
            "OBJNAME": self.read_objective_name,
            "ROWS": self.read_row,
            "LAZYCONS": self.read_row,
            "USERCUTS": self.read_user_cut,
            "COLUMNS": self.read_column,
            "RHS": self.read_row_values,
            "RANGES": self.read_row_values,
            "BOUNDS": self.read_bound,
        }
        fast_paths = {
            "ROWS": self.try_plain_row,
            "COLUMNS": self.try_plain_entry,
            "BOUNDS": self.try_plain_bound,
        }
        fast_path = None
        for number, line in self.lines_to_read():
            if line[:1] == " " and fast_path and fast_path(line.split(), number):
                self.line_number, self.line_text, self.blamed_word = number, line, ""
                continue
            if not line or line.isspace():
                continue
            section = self.section
            if line[0] == "*" or (line[0] == "#" and section in ("", "ENDATA")):
                self.read_comment(line)
                continue
            self.line_number, self.line_text, self.blamed_word = number, line, ""
            may_be_heading = not line[0].isspace() or " " not in line.strip() or not section
            if section == "ENDATA":
                self.read_after_end(line)
            elif may_be_heading and (heading := self.read_heading(line)):
                self.section = heading
                fast_path = None if self.is_fixed else fast_paths.get(heading)
            elif section in handlers:
                handlers[section](self.fields(line))
            elif section in _UNSUPPORTED_SECTIONS:
                raise _unsupported_error(section)
            else:
                raise InputError("expected a section such as ROWS; a comment starts with *")

    def read_comment(self, line: str) -> None:
        """Take note of a comment in which PuLP or lp_solve gives the objective's sense."""
        if re.match(r"\*\s*SENSE:\s*max", line, re.IGNORECASE):
            self.model.sense = "max"
        elif _NEGATED_OBJECTIVE_MARK in line:
            self.is_objective_negated = True

    def read_heading(self, line: str) -> str | None:
        """Return the section that the line opens, or None if the line is data.

        A value on the line of the heading, as in ``OBJSENSE MAX``, is read too.
        """
        name, *arguments = line.split()
        name = name.upper()
        is_in_objective_section = self.section in _OBJECTIVE_SECTIONS
        if name in _UNSUPPORTED_SECTIONS and len(arguments) <= _MAX_HEADING_ARGUMENTS.get(name, 0):
            return name
        if name == "NAME" and (not self.section or (is_in_objective_section and line[0] != " ")):
            return name
        if name == "LAZYCONS" and len(arguments) == 1 and arguments[0].isdigit():
            return name  # Gurobi adds a level of laziness
        if name in _OBJECTIVE_SECTIONS and len(arguments) == 1:
            if name == "OBJNAME":
                self.read_objective_name(arguments)
            else:
                self.read_sense(arguments)
            return name
        if arguments:
            return None
        if name in _MODEL_SECTIONS or name == "ENDATA":
            return name
        if not line[0].isspace() and not is_in_objective_section:
            raise InputError(f"'{name}' is not a section of MPS; a comment starts with *")
        return None

    def read_after_end(self, line: str) -> None:
        """Pass over priorities and notes after ENDATA, and refuse what would change the model."""
        heading = None if line[0].isspace() else line.split()[0].upper()
        previous = self.heading_after_end
        opens_known_section = heading in _UNSUPPORTED_SECTIONS or heading == "ENDATA"
        if previous in _UNSUPPORTED_SECTIONS and not opens_known_section:
            raise _unsupported_error(previous)
        if heading in _MODEL_SECTIONS or not (heading or previous):
            raise InputError("there is more after ENDATA; remove it, or put * before it")
        if not previous:
            self.model.warn(
                self.line_number, "what follows ENDATA is no part of the model, and is left out"
            )
        if opens_known_section or not previous:
            self.heading_after_end = heading

    def fields(self, line: str) -> list[str]:
        """Split a line of data into its fields, without any comment.

        From the third field on, ``$`` starts a comment, unless it begins a row's or column's name.
        """
        if self.section in _OBJECTIVE_SECTIONS:
            return line.split()
        fields = self.split_fields(line)
        if "$" in line:
            for position, field in enumerate(fields[2:], 2):
                is_name = field in self.row_types or field in self.model.variables
                if field[0] == "$" and not is_name:
                    return fields[:position]
        return fields

    # The fast path for a long COLUMNS section

    def lines_to_read(self) -> Iterator[tuple[int, str]]:
        """Yield the numbered lines, apart from those of a COLUMNS section that is read in bulk.

        Bulk reading needs the rows, so it is tried once the lines before it have been consumed.
        """
        text = self.model.text
        span = self.span_of_long_columns()
        if span is None:
            yield from _numbered_lines(text, 0, len(text))
            return
        start, stop = span
        yield from _numbered_lines(text, 0, start)
        last_newline_read = stop if self.try_bulk_columns(start, stop) else start
        yield from _numbered_lines(text, last_newline_read + 1, len(text))

    def span_of_long_columns(self) -> tuple[int, int] | None:
        """Return the offsets of the newlines around COLUMNS' data, or None to read it by lines."""
        text = self.model.text
        # `follow_writer` can negate the objective only if that is a dictionary.
        if len(text) <= _MIN_BULK_CHARACTERS or self.is_fixed or _NEGATED_OBJECTIVE_MARK in text:
            return None
        heading = re.search(r"\nCOLUMNS *+(?=\n)", text)
        if heading is None:
            return None
        next_heading = re.compile(r"\n[^\s*]").search(text, heading.end())
        return (heading.end(), next_heading.start()) if next_heading else None

    def try_bulk_columns(self, start: int, stop: int) -> bool:
        """Read this span in bulk if it holds the whole matrix, and return whether it was read."""
        model = self.model
        if (
            not re.compile(_HEADING_AFTER_COLUMNS).match(model.text, stop)
            or re.compile(_HEADING_THAT_EXTENDS_MATRIX).search(model.text, stop)
            or model.variables
            or self.heading_after_end
        ):
            return False
        from lpsolve.formats.readers import mps_columns

        row_indices = dict.fromkeys(self.row_types, mps_columns.LEFT_OUT)
        row_indices.update((row.name or "", i) for i, row in enumerate(model.rows))
        if self.objective_row in row_indices:
            row_indices[self.objective_row] = mps_columns.OBJECTIVE
        columns = mps_columns.read(model, start, stop, row_indices)
        if columns is None:
            return False
        model.variables = dict.fromkeys(columns.names)
        model.bulk = columns.cost, columns.matrix
        for name in columns.marked_integers:
            model.column(name).integer = True
        self.marked_integers = columns.marked_integers
        return True

    # The fast paths for single lines. Each returns whether it has read the line.

    def try_plain_row(self, fields: list[str], line_number: int) -> bool:
        """Read a line such as ``L wood`` that declares a new constraint."""
        if len(fields) != 2 or fields[0] not in ("L", "G", "E") or fields[1] in self.row_types:
            return False
        row_type, name = fields
        self.row_types[name] = row_type
        self.model.named[name] = row = Row(name, {}, None, None, line_number)
        self.model.rows.append(row)
        return True

    def try_plain_entry(self, fields: list[str], line_number: int) -> bool:
        """Read a line such as ``x wood 2`` that gives one new entry, outside integer markers."""
        if len(fields) != 3 or self.is_between_markers:
            return False
        name, row_name, number = fields
        row = self.model.named.get(row_name)
        if row is None or name in row.coefficients:
            return False
        try:
            value = self.model.numbers[number]
        except InputError:
            return False
        row.coefficients[self.declare_variable(name)] = value
        return True

    def try_plain_bound(self, fields: list[str], line_number: int) -> bool:
        """Read a line such as ``UP bnd x 4`` of the first set, if its number was met before."""
        if len(fields) != 4 or fields[1] != self.first_sets.get("BOUNDS"):
            return False
        kind, _, name, number = fields
        value = self.finite_limits.get(number)
        if value is None or name not in self.model.variables or kind not in ("UP", "LO", "FX"):
            return False
        column = self.model.column(name)
        if kind != "UP":
            column.lower, column.lower_line = value, line_number
        if kind != "LO":
            column.upper, column.upper_line = value, line_number
        return True

    # OBJSENSE, OBJNAME, ROWS, LAZYCONS and USERCUTS

    def read_sense(self, fields: list[str]) -> None:
        if len(fields) != 1 or not re.fullmatch("(max|min)(imi[sz]e)?", fields[0].lower()):
            raise InputError("OBJSENSE must be MAX or MIN")
        self.model.sense = "max" if fields[0].lower().startswith("max") else "min"

    def read_objective_name(self, fields: list[str]) -> None:
        if self.row_types or len(fields) != 1:
            raise InputError("OBJNAME takes one name, and must come before ROWS")
        self.objective_row = fields[0]

    def read_row(self, fields: list[str]) -> None:
        """Read ``type name``. Unless OBJNAME names another, the first N row is the objective."""
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError("a row is a type (N, L, G or E) and a name")
        row_type, name = fields[0].upper(), fields[1]
        self.blamed_word = name
        if name in self.row_types:
            raise InputError(f"there are two rows named '{name}'; rename one of them")
        self.row_types[name] = row_type
        model, line = self.model, self.line_number
        if row_type != "N":
            model.add(Row(name, {}, None, None, line))
        elif self.objective_row in (None, name):
            self.objective_row = model.objective_name = name
            # This row shares the objective's dictionary, so that its entries become the costs.
            model.named[name] = Row(name, model.objective, None, None, line)
        else:
            model.named[name] = Row(name, {}, None, None, line)
            model.warn(line, f"the extra N row {name} limits nothing, and is left out", "N")

    def read_user_cut(self, fields: list[str]) -> None:
        """Declare a row, so that later lines may name it, but leave it out of the model."""
        self.read_row(fields)
        if fields[0].upper() != "N":
            self.model.drop_user_cut()

    def require_row(self, name: str) -> Row:
        """Return the row that was declared with this name."""
        self.blamed_word = name
        if name not in self.row_types:
            raise InputError(f"there is no row named '{name}' in ROWS")
        return self.model.named[name]

    # COLUMNS

    def read_column(self, fields: list[str]) -> None:
        """Read ``column row number [row number]``, or a marker."""
        if len(fields) > 2 and fields[-2].upper() == "'MARKER'":
            self.read_marker(fields[-1].upper())
            return
        if len(fields) not in (3, 5):
            raise InputError("expected a column's name, then one or two pairs of row and number")
        name, model = fields[0], self.model
        if self.is_between_markers and name not in model.variables:
            model.column(name).integer = True
            self.marked_integers.append(name)
        name = self.declare_variable(name)
        for pair in range(1, len(fields), 2):
            row_name, number = fields[pair], fields[pair + 1]
            coefficients = self.require_row(row_name).coefficients
            if name in coefficients:
                raise InputError(f"'{name}' has two entries in row '{row_name}'; keep one")
            self.blamed_word = number
            coefficients[name] = model.numbers[number]

    def read_marker(self, marker: str) -> None:
        self.blamed_word = marker
        if "SOS" in marker:
            raise InputError("special ordered sets (SOS) are not supported")
        if marker not in ("'INTORG'", "'INTEND'"):
            raise InputError("a marker must be 'INTORG' or 'INTEND'")
        self.is_between_markers = marker == "'INTORG'"

    def declare_variable(self, name: str) -> str:
        """Make the name a variable, and return the one string that its column's entries share.

        Sharing it speeds up later look-ups, since a dictionary compares identities first.
        """
        if name != self.last_column:
            self.last_column = name
            self.model.variables[name] = None
        return self.last_column

    # RHS, RANGES and BOUNDS

    def parse_limit(self, word: str) -> RawLimit:
        """Return the value of a bound, right-hand side or range, which may be infinite."""
        self.blamed_word = word
        if (known := self.finite_limits.get(word)) is not None:
            return known
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            return -inf if word[0] == "-" else inf
        value = self.model.numbers.as_limit(self.model.numbers[word])
        if not isinstance(value, float):
            self.finite_limits[word] = value
        return value

    def select_set(self, name: str | None) -> bool:
        """Return whether a line of this set counts, and warn once of each set that does not.

        A section may hold several alternative sets of values. Only the first counts, along with
        the lines that name no set.
        """
        section = self.section
        first = self.first_sets.setdefault(section, name or "")
        if name is None or name == first:
            return True
        if (section, name) not in self.ignored_sets:
            self.ignored_sets.add((section, name))
            message = f"of several {section} sets only the first counts; '{name}' is left out"
            self.model.warn(self.line_number, message, section)
        return False

    def read_row_values(self, fields: list[str]) -> None:
        """Read ``[set] row number [row number]`` in RHS or RANGES."""
        if not 2 <= len(fields) <= 5:
            raise InputError("expected a set's name, then one or two pairs of row and number")
        section, values = self.section, self.row_values[self.section]
        set_name = fields.pop(0) if len(fields) % 2 else None
        is_selected = self.select_set(set_name)
        for name, number in zip(fields[::2], fields[1::2], strict=True):
            self.require_row(name)
            if not is_selected:
                continue
            if name in values:
                raise InputError(f"row '{name}' has two entries in {section}; keep one")
            if self.row_types[name] == "N" and section == "RANGES":
                raise InputError(f"'{name}' is an N row, which cannot have a range")
            self.blamed_word = number
            self.row_value_lines[name] = self.line_number
            if name == self.objective_row:
                self.model.constant = -self.model.numbers[number]
            values[name] = self.parse_limit(number)

    def read_bound(self, fields: list[str]) -> None:
        """Read ``type [set] column [number]``."""
        self.blamed_word, *operands = fields
        kind = fields[0].upper()
        if kind in ("SC", "SI"):
            raise InputError("semi-continuous variables are not supported")
        if kind not in _SETS_LOWER and kind not in _SETS_UPPER:
            known = ", ".join(_BOUNDS_WITH_VALUE + _BOUNDS_WITHOUT_VALUE)
            raise InputError(f"a bound's type is one of {known}")
        value: RawLimit = ZERO
        needs_value = kind in _BOUNDS_WITH_VALUE
        has_value = len(operands) > 1 and (needs_value or self.ends_in_spare_value(operands))
        if has_value:
            value = self.parse_limit(operands.pop())
        if len(operands) not in (1, 2) or (needs_value and not has_value):
            raise InputError("expected a type, a set's name, a column's name and a number")
        self.blamed_word = name = operands[-1]
        # lp_solve leaves a column with no entries out of COLUMNS, yet writes its bounds.
        if name not in self.model.variables and self.writer != "lp_solve":
            raise InputError(f"there is no column named '{name}' in COLUMNS")
        if self.select_set(operands[0] if len(operands) == 2 else None):
            self.apply_bound(kind, name, value)

    def ends_in_spare_value(self, operands: list[str]) -> bool:
        """Return whether a bound that needs no number has one, as some programs write it."""
        if len(operands) == 2:  # either a set and a column, or a column and a number
            return operands[0] in self.model.variables and operands[1] not in self.model.variables
        return len(operands) == 3

    def apply_bound(self, kind: str, name: str, value: RawLimit) -> None:
        """Set what a bound of this type sets, in place of any earlier bound on that side."""
        column = self.model.column(name)
        if kind in _INTEGER_BOUNDS:
            column.integer = True
        if kind in _SETS_LOWER:
            implied = _SETS_LOWER[kind]
            column.lower = finite(value if implied is None else implied, upper=False)
            column.lower_line = self.line_number
        if kind in _SETS_UPPER:
            implied = _SETS_UPPER[kind]
            column.upper = finite(value if implied is None else implied, upper=True)
            column.upper_line = self.line_number

    # After the last line

    def finish(self) -> None:
        """Give the rows their sides, and apply the default bounds and the writer's conventions."""
        if self.objective_row is not None and self.row_types.get(self.objective_row) != "N":
            raise InputError(f"OBJNAME names '{self.objective_row}', which is not an N row")
        for row in self.model.rows:
            name = row.name or ""
            self.line_number = self.row_value_lines.get(name, row.line)
            self.set_sides(row, name)
        self.model.apply_mps_defaults(self.marked_integers)
        self.follow_writer()

    def set_sides(self, row: Row, name: str) -> None:
        """Set a row's sides from its type, its right-hand side b and any range R.

        A range gives the sides ``b - |R|`` and b to an L row, or to an E row if R is negative.
        Otherwise it gives b and ``b + |R|``.
        """
        row_type, side = self.row_types[name], self.row_values["RHS"].get(name, ZERO)
        lower = -inf if row_type == "L" else side
        upper = inf if row_type == "G" else side
        if (width := self.row_values["RANGES"].get(name)) is not None:
            if isinstance(side, float):
                raise InputError(f"row '{name}' has a range, so its right-hand side must be finite")
            if row_type == "L" or (row_type == "E" and width < 0):
                lower = side - max(width, -width)
            else:
                upper = side + max(width, -width)
        row.lower, row.upper = finite(lower, upper=False), finite(upper, upper=True)

    def follow_writer(self) -> None:
        """Apply the conventions of GLPK or lp_solve for the objective, each with a warning.

        Both write the constant itself as the objective's right-hand side, where other programs
        write minus the constant. GLPK writes no sense, and lp_solve may negate a maximisation.
        """
        model = self.model
        if self.writer == "GLPK" and model.sense == "min":
            model.warn(None, "GLPK's MPS does not say which way to optimise; it is minimised")
        if self.writer and model.constant and not self.is_objective_negated:
            model.constant = -model.constant
            model.warn(
                self.row_value_lines[self.objective_row or ""],
                f"the objective's RHS is its constant, as {self.writer} writes it; "
                "most solvers take it as minus the constant",
            )
        if self.is_objective_negated and model.sense == "min":
            model.sense = "max"
            model.objective = scaled(model.objective, -1)
            model.warn(
                None, "lp_solve wrote this maximisation with its objective negated; that is undone"
            )
