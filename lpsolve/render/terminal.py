"""Draws blocks on a terminal, or as plain text. Nothing is ever cut off."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import IO, NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text as RichText

from lpsolve.progress import tick
from lpsolve.rational import text as digits
from lpsolve.render.document import (
    THIN,
    Block,
    Cell,
    Heading,
    Lines,
    Mark,
    Math,
    Name,
    Paragraph,
    Piece,
    Table,
    Text,
    Tree,
    panels,
    pieces,
    printable,
)

_STYLES: dict[Mark | None, str] = {
    None: "",
    "entering": "green",
    "leaving": "yellow",
    "pivot": "bold reverse",
    "quiet": "dim",
    "good": "green",
    "bad": "red",
}
_WIDEST_PROSE = 100
_UNBROKEN = 20  # characters; a formula this short stays on one line


class _Glyphs(NamedTuple):
    across: str
    upright: str
    crossing: str
    down: str
    right: str
    fork: str
    corner: str


_UNICODE = _Glyphs("─", "│", "┼", "↓", "→", "├─ ", "└─ ")
_ASCII = _Glyphs("-", "|", "+", "v", ">", "|- ", "`- ")


def plain(text: Text) -> str:
    """The text, with THIN where a line must not break."""
    return "".join(map(_piece, pieces(text)))


def _piece(piece: Piece) -> str:
    if not isinstance(piece, Math):
        return _atom(piece)
    formula = "".join(map(_atom, piece))
    return formula.replace(" ", THIN) if len(formula) <= _UNBROKEN else formula


def _atom(atom: str | Fraction) -> str:
    if isinstance(atom, Fraction):
        return digits(atom)
    return (
        printable(atom) if isinstance(atom, Name) else THIN.join(map(printable, atom.split(THIN)))
    )


def _wrapped(text: str, width: int) -> Iterator[str]:
    """Breaks at spaces only, and before a sign or relation rather than after it."""
    for operator in "+", "-", "<=", ">=", "=":
        text = text.replace(f" {operator} ", f" {operator}{THIN}")
    line, used = "", -1
    for word in text.split(" "):
        if used > 0 and word and used + 1 + cell_len(word) > width:
            yield line.rstrip()
            line, used = "", -1
        line, used = line + " " * (used >= 0) + word, used + 1 + cell_len(word)
    yield line


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


class Terminal:
    def __init__(
        self,
        stream: IO[str],
        width: int | None = None,
        colour: bool | None = None,
        encoding: str | None = None,
    ) -> None:
        self.console = _Console(file=stream, width=width, force_terminal=colour, highlight=False)
        self._glyphs = (
            _UNICODE if (encoding or self.console.encoding).lower().startswith("utf") else _ASCII
        )
        self._previous: Block | None = None

    def show(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            tick()
            lines = list(self._lines(block))
            follows_heading = isinstance(self._previous, Heading) and isinstance(block, Paragraph)
            if self._previous is not None and not follows_heading:
                lines.insert(0, RichText())
            self._previous = block
            self.console.print(RichText("\n").join(lines), soft_wrap=True)

    def _lines(self, block: Block) -> Iterator[RichText]:
        width = self.console.width
        if isinstance(block, Heading | Paragraph):
            style = ("bold " if isinstance(block, Heading) else "") + _STYLES[block.mark]
            for line in _wrapped(plain(block.text), min(width, _WIDEST_PROSE)):
                yield RichText(line.replace(THIN, " "), style.strip())
        elif isinstance(block, Lines):
            yield from self._displayed(block)
        elif isinstance(block, Tree):
            yield from self._tree(block)
        else:
            yield from self._table(block)

    def _displayed(self, block: Lines) -> Iterator[RichText]:
        leads = [plain(line.lead) for line in block.lines]
        room = max(map(cell_len, leads), default=0)
        indent = min(room, 24) + 3 + (not room)
        for lead, (_, text, mark) in zip(leads, block.lines, strict=True):
            start = (
                (self._glyphs.right if mark == "leaving" else " ")
                + " " * (indent - 2 - cell_len(lead))
                + lead
                + " "
            )
            for k, line in enumerate(
                _wrapped(plain(text), max(20, self.console.width - indent - 2))
            ):
                yield RichText(
                    ((" " * (indent + 2) if k else start) + line).replace(THIN, " "), _STYLES[mark]
                )

    def _tree(self, tree: Tree) -> Iterator[RichText]:
        glyphs, seen = self._glyphs, [0]  # how many children have been drawn, at each depth
        for depth, text in tree.nodes:
            seen = [*seen[:depth], sum(seen[depth : depth + 1]) + 1]
            stems = "".join(f"{glyphs.upright}  " if drawn == 1 else "   " for drawn in seen[1:-1])
            joint = "" if not depth else glyphs.fork if seen[-1] == 1 else glyphs.corner
            yield RichText(f"  {stems}{joint}{plain(text)}".replace(THIN, " "))

    def _table(self, table: Table) -> Iterator[RichText]:
        glyphs, room = self._glyphs, self.console.width
        pivots = {k for row in table.rows for k, cell in enumerate(row) if cell.mark == "pivot"}

        def written(cell: Cell, k: int) -> str:
            text = plain(cell.text).replace(THIN, " ")
            return f"[{text}]" if cell.mark == "pivot" else text + " " * (k in pivots)

        texts = [[written(cell, k) for k, cell in enumerate(row)] for row in table.rows]
        # An entry too long for any screen runs on, rather than padding all the others.
        widths = [
            max((w for text in column if (w := cell_len(text)) < room - 10), default=1)
            for column in zip(*texts, strict=True)
        ]
        gaps = [3 if k in table.rules_before_columns else 2 for k in range(len(widths))]
        if sum(widths) + sum(gaps) > room >= sum(widths) + sum(gaps) - gaps.count(2) + 1:
            gaps = [gap if gap == 3 or not k else 1 for k, gap in enumerate(gaps)]
        groups = list(
            panels(
                [w + gap for w, gap in zip(widths, gaps, strict=True)],
                room - 1 + (sum(widths) + sum(gaps) <= room),
            )
        )
        for number, group in enumerate(groups):
            ruled = [
                k in table.rules_before_columns
                or (k == group[1] and 1 in table.rules_before_columns)
                for k in group[1:]
            ]
            joints = [
                "  ",
                *(
                    f" {glyphs.upright} " if rule else " " * gaps[k]
                    for k, rule in zip(group[1:], ruled, strict=True)
                ),
            ]
            if number:
                yield RichText("  continued:", "dim")
            header = table.rows[0]
            if (
                place := next(
                    (p for p, k in enumerate(group) if header[k].mark == "entering"), None
                )
            ) is not None:
                end = sum(
                    widths[k] + len(joint)
                    for k, joint in zip(group[: place + 1], joints, strict=False)
                )
                yield RichText(
                    glyphs.down.rjust(end - (group[place] in pivots)), _STYLES["entering"]
                )
            for i, (cells, row) in enumerate(zip(table.rows, texts, strict=True)):
                if i in table.rules_before_rows:
                    rule = "".join(
                        j.replace(glyphs.upright, glyphs.crossing).replace(" ", glyphs.across)
                        + glyphs.across * widths[k]
                        for k, j in zip(group, joints, strict=True)
                    )
                    yield RichText("  " + rule[2:], "dim")
                line = RichText()
                for k, joint in zip(group, joints, strict=True):
                    leaves = not k and cells[0].mark == "leaving"
                    line.append(
                        f"{glyphs.right} " if leaves else joint,
                        _STYLES["leaving" if leaves else "quiet"],
                    )
                    padding = " " * (widths[k] - cell_len(row[k]))
                    line.append(padding * (table.align[k] == "r"))
                    line.append(row[k], _STYLES[cells[k].mark] or "bold" * (not i))
                    line.append(padding * (table.align[k] == "l"))
                line.rstrip()
                yield line
