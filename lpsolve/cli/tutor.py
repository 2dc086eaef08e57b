"""The tutor's conversation. It runs the ordinary engine, with the student as its pivot rule."""

import sys
from dataclasses import replace

from lpsolve import solver
from lpsolve.cli.step_options import StepOptions
from lpsolve.cli.streams import Streams
from lpsolve.data.model import Problem
from lpsolve.engines.tableau import rules
from lpsolve.engines.tableau.rules import Choice
from lpsolve.engines.tableau.start import find_column
from lpsolve.engines.tableau.steps import Iteration
from lpsolve.render.document import Paragraph, Text
from lpsolve.render.views import coaching, narration
from lpsolve.render.views.abridging import Abridger
from lpsolve.render.views.trace import Narrator
from lpsolve.render.views.verdict import result_blocks

_HELP = (
    "Type a variable's name, or: hint, undo (take back a choice), finish (let the rule go on), "
    "quit."
)
_COMMANDS = {
    "undo": "undo",
    "u": "undo",
    "finish": "finish",
    "f": "finish",
    "quit": "quit",
    "q": "quit",
}


class _Command(Exception):
    """Raised when the student types "undo", "finish" or "quit", which is its text."""


class Tutor:
    """A conversation in which the student chooses each pivot.

    The engine has no way back, so "undo" runs it again from the start, and silently replays all
    the student's choices but the last.
    """

    def __init__(self, problem: Problem, steps: StepOptions, streams: Streams) -> None:
        self._problem, self._streams = problem, streams
        self._tableau_options, self._style = steps.tableau_options(), steps.display_style
        self._narrator = Narrator(steps.before_adding(problem), self._style)
        self._choices: list[Choice] = []
        self._used = 0  # how many of the choices this run of the engine has taken
        self._replaying = self._finishing = False
        self._asked_at: int | None = None  # the number of the last tableau that was asked about

    def run(self) -> None:
        """Hold the conversation, and print the result unless the student quits."""
        self._streams.show(self._narrator.opening())
        tableau_options = replace(
            self._tableau_options, observer=self._observe, chooser=self._choose
        )
        while True:
            self._used = 0
            try:
                result = solver.run(self._problem, solver.Options("tableau", tableau_options))
                break
            except _Command as command:
                if str(command) == "quit":
                    return
                self._choices.pop()
                self._replaying = True
                self._say("Your last pivot is undone.")
        self._streams.show(result_blocks(self._problem, result, Abridger(full=True)))

    def _say(self, text: Text) -> None:
        self._streams.show([Paragraph(text)])

    def _observe(self, event: object) -> None:
        """Print an event of the engine, unless it is being replayed."""
        if self._replaying:
            return
        if isinstance(event, Iteration) and event.number == self._asked_at:  # it is on the screen
            self._streams.show(narration.explanation(event, self._style))
        else:
            self._streams.show(self._narrator.blocks(event))

    def _choose(self, iteration: Iteration) -> Choice | None:
        """Return the pivot for the engine to make, or None to leave it to the pivot rule."""
        if self._finishing:
            return None
        if self._used == len(self._choices):
            first = self._asked_at is None
            self._replaying, self._asked_at = False, iteration.number
            self._streams.show(
                self._narrator.blocks(iteration._replace(choice=Choice()), explained=False)
            )
            if first:
                self._say(_HELP)
            if (choice := self._converse(iteration)) is None:
                self._finishing = True
                return None
            self._choices.append(choice)
        self._used += 1
        return self._choices[self._used - 1]

    def _converse(self, iteration: Iteration) -> Choice | None:
        """Return the student's pivot, or None if the pivot rule is to finish."""
        while True:
            started = False
            try:
                first = self._ask(iteration, None)
                started = True
                return self._complete(iteration, first)
            except _Command as command:
                if str(command) == "finish":
                    return None
                if str(command) == "quit" or (self._choices and not started):
                    raise
                self._say("That choice is undone." if started else "There is nothing to undo yet.")

    def _complete(self, iteration: Iteration, first: int) -> Choice:
        """Ask for the second variable of a pivot, unless the ratio test has no candidate."""
        tableau = iteration.tableau
        if iteration.method == "primal":
            if not rules.ratios(tableau, first):
                return Choice(first, None)
            return Choice(first, tableau.basis.index(self._ask(iteration, first)))
        row = tableau.basis.index(first)
        if not rules.dual_ratios(tableau, row):
            return Choice(None, row)
        return Choice(self._ask(iteration, first), row)

    def _ask(self, iteration: Iteration, first: int | None) -> int:
        """Ask until a choice is sound, and return its column. `first` is any already chosen."""
        # The primal method begins with the entering variable, and the dual with the leaving.
        entering = first is None if iteration.method == "primal" else first is not None
        while True:
            answer = _input(f"{'Entering' if entering else 'Leaving'} variable: ")
            column = find_column(iteration.form, iteration.tableau, answer)
            word = answer.lower().lstrip(":")
            if column is not None and column in iteration.shown:
                if not (objection := coaching.objection(iteration, self._style, first, column)):
                    return column
                self._say(objection)
            elif word in ("hint", "h", "?"):
                self._say(coaching.hint(iteration, self._style, first))
            elif word in _COMMANDS:
                raise _Command(_COMMANDS[word])
            elif word in ("", "help"):
                self._say(_HELP)
            else:
                self._say(f"There is no variable '{answer}' here. {_HELP}")


def _input(prompt: str) -> str:
    """Return a line from the student. The end of the input means to quit."""
    try:
        answer = input(f"\n{prompt}").strip()
    except EOFError:
        answer = ":quit"
    if answer == ":quit" or not sys.stdin.isatty():
        print()
    return answer
