"""The tokenizer that the algebraic formats share. Each gives its own patterns."""

import re
from array import array
from bisect import bisect_left
from sys import intern

from lpsolve.errors import InputError
from lpsolve.formats.builder import Builder
from lpsolve.progress import tick

NUMBER, NAME, END = "number", "name", "end"
RELATIONS = frozenset(("<=", ">=", "=", "<", ">"))
SIGNS = frozenset("+-")
_DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
RATIONAL = rf"{_DECIMAL}(?:/{_DECIMAL})?"
# Unicode counts superscripts, subscripts and fractions such as ½ as parts of words.
NOT_LETTERS = "²³¹¼-¾⁰-₎⅐-⅟"
LETTER = rf"[^\W\d{NOT_LETTERS}]"
_SPELLINGS = {"=<": "<=", "=>": ">=", "==": "="}


def pattern(comment: str, name: str, number: str = RATIONAL, symbol: str = "") -> re.Pattern[str]:
    return re.compile(
        rf"[^\S\n]*+(?:(?P<comment>{comment})|(?P<{NUMBER}>{number})|(?P<{NAME}>{name})"
        rf"|(?P<newline>\n\s*+|\Z)|(?P<symbol>{symbol}[<>=]=|=[<>]|.))"
    )


class Tokens:
    """Parallel lists, ending in END. A symbol's kind is its usual spelling."""

    def __init__(self, model: Builder, syntax: re.Pattern[str], text: str | None = None) -> None:
        """`text` stands in for the model's text, character for character."""
        self.model = model
        self.text = model.text if text is None else text
        self.kinds: list[str] = []
        self.texts: list[str] = []
        self.starts = array("q")
        self.first_on_line = {0}
        self._lengths: dict[int, int] = {}  # of tokens that were respelt
        self._newlines = [match.start() for match in re.finditer("\n", self.text)]
        kinds, texts, starts = self.kinds, self.texts, self.starts
        for count, match in enumerate(syntax.finditer(self.text)):
            if not count % 1024:
                tick()
            kind = match.lastgroup or ""
            word = match[kind]
            if kind == "newline" or kind == "comment":
                if "\n" in word:
                    self.first_on_line.add(len(kinds))
                if word.startswith("/*") and not word[2:].endswith("*/"):
                    raise self.at_offset(
                        match.start(kind), InputError("this comment has no closing */")
                    )
                continue
            word = intern(word)
            kinds.append(_SPELLINGS.get(word, word) if kind == "symbol" else kind)
            texts.append(word)
            starts.append(match.start(kind))
        self.count = len(kinds)
        self.first_on_line.add(self.count)
        after_last = self.stop(self.count - 1) if kinds else 0
        for _ in range(3):  # room to look ahead
            kinds.append(END)
            texts.append("")
            starts.append(after_last)

    def stop(self, k: int) -> int:
        return self.starts[k] + self._lengths.get(k, len(self.texts[k]))

    def respell(self, spellings: dict[str, str]) -> None:
        for k, word in enumerate(self.texts if spellings else ()):
            if word in spellings:
                self.texts[k], self._lengths[k] = spellings[word], len(word)

    def quoted(self, k: int) -> bool:
        return self.text.startswith('"', self.starts[k])

    def touches(self, k: int) -> bool:
        """Whether token k follows the one before it with no space between."""
        return k > 0 and self.stop(k - 1) == self.starts[k]

    def source(self, start: int, stop: int) -> str:
        return " ".join(self.text[self.starts[start] : self.stop(stop - 1)].split())

    def phrase(self, start: int, stop: int) -> str:
        """A name of one token or of several."""
        return self.texts[start] if stop == start + 1 else self.source(start, stop)

    def line(self, k: int) -> int:
        return bisect_left(self._newlines, self.starts[k]) + 1

    def column(self, k: int) -> int:
        return self._place(self.starts[k])[1]

    def _place(self, offset: int) -> tuple[int, int]:
        before = bisect_left(self._newlines, offset)
        return before + 1, offset - (self._newlines[before - 1] if before else -1)

    def at_offset(self, offset: int, fault: InputError) -> InputError:
        return self.model.locate(fault, *self._place(offset))

    def error(self, k: int, message: str, kind: type[InputError] = InputError) -> InputError:
        return self.at_offset(self.starts[k], kind(message))

    def error_after(self, k: int, message: str) -> InputError:
        return self.at_offset(self.stop(k), InputError(message))

    def warn(self, k: int, message: str, kind: str | None = None) -> None:
        self.model.warn(self.line(k), message, kind)
