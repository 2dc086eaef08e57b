"""Turns lines as people lay them out (titles, keywords, labels, wrapping) into passages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lpsolve.formats.builder import Unsupported
from lpsolve.formats.textbook import words
from lpsolve.formats.textbook.numbering import Line, Numbering, skip
from lpsolve.formats.textbook.words import DECLARATION, FILLER
from lpsolve.formats.tokens import NAME, NUMBER, RELATIONS, SIGNS, Tokens
from lpsolve.progress import tick

_INEQUALITIES = RELATIONS - {"="}
_OPEN_ENDS = SIGNS | RELATIONS | {"*", "/", "("}
_REFUSED = re.compile(
    r"(?i)(?:(sos[12]?)|semi-continuous|semis?|sec)(?: +\w[^<>=≤≥\n+-]*)?$", re.MULTILINE
)


@dataclass(slots=True)
class Passage:
    """The tokens of the objective, or of statements that follow on from each other."""

    section: str  # max, min, rows, bounds, or a kind of declaration
    start: int
    stop: int
    label: str | None = None
    has_relation: bool = False


class Layout:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.kinds = tokens, tokens.kinds
        self.numbering = Numbering(tokens)
        self.passages: list[Passage] = []
        self.titles: list[Line] = []
        self.keywords: list[int] = []  # those that a sign follows, as it might follow a variable
        self.objective: Passage | None = None
        self._section, self._seen_subject_to = "rows", False
        self._open: Passage | None = None  # the passage that the next line may continue
        self._wrapped: int | None = None  # where the open passage was continued by a sign
        self._label: tuple[str, Line] | None = None
        self._ended = False
        lines = list(self._lines())
        first = self._first_of_model(lines)
        self.titles = lines[:first]
        for line in lines[first:]:
            tick()
            self._read(line)
        self._drop_label()

    def _lines(self) -> Iterator[Line]:
        tokens, kinds = self.tokens, self.kinds
        breaks = set(tokens.first_on_line)
        if ";" in kinds:
            breaks.update(k + 1 for k, kind in enumerate(kinds) if kind == ";")
        for start, stop in pairwise(sorted(breaks)):
            stop -= kinds[stop - 1] == ";"
            underline = (
                stop - start > 1
                and kinds[start] in "-=^"
                and re.fullmatch(r"[-=*]{3,}", tokens.source(start, stop))
            )
            if stop > start and not underline:
                yield Line(start, stop)

    def _has(self, line: Line | Passage, kinds: frozenset[str] | set[str]) -> bool:
        return not kinds.isdisjoint(self.kinds[line.start : line.stop])

    def _keyword(self, syntax: re.Pattern[str], k: int) -> int | None:
        """The token after the keyword at k, if there is one."""
        match = self.kinds[k] == NAME and syntax.match(self.tokens.text, self.tokens.starts[k])
        after = skip(self.tokens, k, match.end()) if match else None
        if after is None or after in self.tokens.first_on_line:
            return after
        return None if self.kinds[after] in RELATIONS | {"*", "/", ","} else after

    def _first_of_model(self, lines: list[Line]) -> int:
        """Lines of mere words at the top are titles, even `Max flow`, if an objective follows."""
        objective = None
        for index, line in enumerate(lines):
            tick()
            probe = Line(line.start, line.stop)
            Numbering(self.tokens).strip_leading(probe)
            if self._keyword(words.OBJECTIVE, probe.start):
                objective = index
            following = lines[index + 1].start if index + 1 < len(lines) else self.tokens.count
            if (
                self._has(line, RELATIONS | {"+", "->"})
                or self.kinds[following] in RELATIONS | SIGNS
                or (self.kinds[line.start] == DECLARATION
                and self._is_list(line))
                or self._keyword(words.SUBJECT_TO, probe.start)
                or self._keyword(words.BOUNDS, probe.start)
            ):
                # A label may stand alone on the line above its row.
                labelled = (
                    index
                    and self.kinds[lines[index - 1].stop - 1] == ":"
                    and not self._keyword(words.SUBJECT_TO, probe.start)
                )
                return index - bool(labelled) if objective is None else objective
        return 0 if objective is None else objective

    def _is_list(self, line: Line) -> bool:
        """`integer x, y` rather than `Integer programming exercise`."""
        last = self.tokens.texts[line.stop - 1]
        return self.tokens.texts.count(last) > 1 and line.stop - line.start > 1

    def _read(self, line: Line) -> None:
        tokens = self.tokens
        if self._ended:
            raise tokens.error(
                line.start, "there is more after 'end'; remove it, or put # before it"
            )
        awaited = self._open is not None and self.kinds[self._open.stop - 1] in _OPEN_ENDS
        if not awaited:
            self.numbering.strip_leading(line)
        self.numbering.strip_trailing(line)
        if awaited or not self._read_keyword(line):
            self._read_statements(line)

    def _read_keyword(self, line: Line) -> bool:
        """Deal with a line that has a keyword, if this one does."""
        tokens, k = self.tokens, line.start
        if line.stop - k == 1 and tokens.texts[k].lower() == "end" and not tokens.quoted(k):
            self._ended = True
            return True
        if (
            self.kinds[k] == NAME
            and (refused := _REFUSED.match(tokens.text, tokens.starts[k]))
            and self.kinds[line.stop] not in RELATIONS | SIGNS
        ):
            what = "special ordered sets (SOS)" if refused[1] else "semi-continuous variables"
            if (
                line.stop == tokens.count
                or tokens.texts[line.stop].lower() != "end"
                or (self.kinds[line.stop - 1] == NAME
                and line.stop - k == 2)
            ):
                raise tokens.error(k, f"{what} are not supported", Unsupported)
            return True
        if not self._seen_subject_to and (split := self._subject_to_within(line)):
            self._read(Line(k, split - (self.kinds[split - 1] == ","), line.numbered))
            self._read(Line(split, line.stop))
            return True
        if (after := self._keyword(words.OBJECTIVE, k)) and not self._has(
            line, RELATIONS if self.objective else _INEQUALITIES
        ):
            match = words.OBJECTIVE.match(tokens.text, tokens.starts[k])
            assert match is not None
            self._begin_objective(match["sense"], k, Line(after, max(after, line.stop)))
            return True
        if (
            line.stop - k > 2
            and self.kinds[line.stop - 2] == "->"
            and (match := re.fullmatch(words.SENSE, tokens.texts[line.stop - 1], re.IGNORECASE))
        ):
            self._begin_objective(match["sense"], k, Line(k, line.stop - 2))
            return True
        for syntax, section in (words.SUBJECT_TO, "rows"), (words.BOUNDS, "bounds"):
            after = self._keyword(syntax, k)
            again = self._seen_subject_to and section == "rows"
            if after and not (again and after < line.stop and tokens.texts[k].lower() == "st"):
                self._note_keyword(k, after)
                self._begin(section)
                self._seen_subject_to |= section == "rows"
                if after < line.stop:
                    self.numbering.strip_leading(rest := Line(after, line.stop))
                    self._read_statements(rest)
                return True
        if self.kinds[k] == DECLARATION and self.kinds[k + 1 : line.stop] in ([], [":"]):
            if self.kinds[line.stop] != NAME or tokens.texts[line.stop].lower() == "end":
                if self.passages and not any(word.lower() == "end" for word in tokens.texts[-4:]):
                    raise tokens.error_after(
                        k, "name the variables, as in 'x, y integer' or 'all integer'"
                    )
            self._begin(words.declared(tokens.texts[k]))
            return True
        return False

    def _subject_to_within(self, line: Line) -> int | None:
        """`max x + y s.t. x <= 1` on one line."""
        if not self._has(line, RELATIONS):
            stop = line.stop
        else:
            stop = next(
                (k for k in range(line.start, line.stop) if self.kinds[k] in _INEQUALITIES),
                line.stop,
            )
        texts, kinds = self.tokens.texts, self.kinds
        for k in range(line.start + 2, stop):
            if (
                texts[k][0] in "sS"
                and kinds[k - 1] in (NAME, NUMBER, ")", ",")
                and self._keyword(words.SUBJECT_TO, k)
            ):
                if texts[k].lower() != "st" or kinds[k - 1] != NUMBER:
                    return k
        return None

    def _note_keyword(self, k: int, after: int) -> None:
        if after == k + 1 and after not in self.tokens.first_on_line and self.kinds[after] in SIGNS:
            self.keywords.append(k)

    def _begin(self, section: str) -> None:
        self._drop_label()
        self._section, self._open = section, None

    def _drop_label(self) -> None:
        """A label that no row follows was a heading."""
        if self._label:
            self.titles.append(self._label[1])
            self._label = None

    def _begin_objective(self, sense: str, k: int, line: Line) -> None:
        if self.objective:
            first = self.tokens.line(max(self.objective.start - 1, 0))
            raise self.tokens.error(k, f"there is already an objective, on line {first}; keep one")
        self._note_keyword(k, line.start)
        self._begin("rows")
        self.objective = self._open = Passage(sense.lower(), line.start, line.stop)
        self._wrapped = None
        self.passages.append(self.objective)

    def _read_statements(self, line: Line) -> None:
        if line.start >= line.stop:
            return
        has_relation = self._has(line, RELATIONS)
        if self._open and self._continues(self._open, line, has_relation):
            if self._open.stop not in (line.start, self._open.start):
                raise self.tokens.error(
                    self._open.stop, "a number or note may stand only after a row's last line"
                )
            if self._open.stop == self._open.start:
                self._open.start = line.start
            self._open.stop = line.stop
            self._open.has_relation |= has_relation
            return
        label = self._label[0] if self._label else None
        if (colon := self._colon(line)) is not None:
            self._drop_label()
            single = colon == line.start + 1
            label = (
                self.tokens.texts[line.start] if single else self.tokens.source(line.start, colon)
            )
            if colon + 1 == line.stop:
                self._label, self._open = (label, line), None
                return
            line.start = colon + 1
        self._label, self._wrapped = None, None
        self._open = Passage(self._section, line.start, line.stop, label, has_relation)
        self.passages.append(self._open)

    def _colon(self, line: Line) -> int | None:
        for k in range(line.start, min(line.stop, line.start + 20)):
            if self.kinds[k] == ":":
                declares = (
                    k == line.start + 1
                    and self.kinds[k - 1] == DECLARATION
                    and not self._has(line, RELATIONS)
                )
                return k if k > line.start and not declares else None
            if self.kinds[k] in RELATIONS or self.kinds[k] == "+":
                break
        return None

    def _continues(self, passage: Passage, line: Line, has_relation: bool) -> bool:
        kinds, tokens = self.kinds, self.tokens
        last, first = kinds[passage.stop - 1], kinds[line.start]
        is_objective = passage is self.objective
        if is_objective and (passage.start == passage.stop or last == ":"):
            return not self._has(line, _INEQUALITIES)
        if last in _OPEN_ENDS:
            return True
        if line.numbered or self._colon(line) is not None:
            return False
        if is_objective:
            if (
                (first in RELATIONS
                and self._wrapped is not None)
                or (first in SIGNS and has_relation and self._wrapped is not None)
            ):
                raise tokens.error(
                    self._wrapped,
                    "this line could end the objective or begin a row; put 'subject to' between them",
                )
            if first in SIGNS and not has_relation:
                self._wrapped = line.start
                return True
            return first in ("=", "*", "/", ")")
        if first in RELATIONS or first in ("*", "/", ")"):
            return True
        if passage.has_relation:
            return False
        if first in SIGNS:
            self._require_one_row(passage, line)
            return True
        return last in (",", FILLER)

    def _require_one_row(self, passage: Passage, line: Line) -> None:
        """A sign joins a line to an unfinished row, unless that row seems to lack its relation."""
        tokens, kinds = self.tokens, self.kinds
        if self._wrapped is not None:
            return
        self._wrapped = line.start
        previous = self.passages[-2] if len(self.passages) > 1 else None
        after_row = previous and previous.has_relation and previous.stop == passage.start
        if after_row and kinds[passage.start] == "+" and kinds[line.start] == "-":
            raise tokens.error(
                passage.start,
                "this line could end the row above or begin a new one; join it to its row",
            )
        names = {tokens.texts[k] for k in range(passage.start, passage.stop) if kinds[k] == NAME}
        for k in range(line.start, line.stop):
            if kinds[k] in RELATIONS:
                break
            if kinds[k] == NAME and tokens.texts[k] in names and kinds[line.start] == "-":
                raise tokens.error_after(
                    passage.stop - 1,
                    "expected <=, >= or = here; if the row goes on, end this line with its sign",
                )
