"""Runs statements. `Interpreter` is its public face; the command line and the prompt use it directly."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from . import expectations, formats, parser
from . import syntax as s
from .commands import COMMANDS, Call, Command
from .compiler.draft import Draft
from .errors import Mistake, RwError
from .journal import Journal
from .limits import IMPORT_DEPTH
from .result import Result
from .runtime.answer import Answer, Undecided
from .runtime.budget import Budget, Cancellation, OutOfBudget, Progress, paced
from .scope import Scope
from .settings import Settings
from .source import Source


class Question(NamedTuple):
    """What was asked of a system, and what came of it."""

    request: s.Request
    draft: Draft[Any]
    outcome: Answer[Any] | Undecided


DECLARING_SECONDS = 10.0


class Evaluator:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.scope = Scope()
        self.commands = dict(COMMANDS)
        self.trusted: bool = True  # whether statements may read and write files
        self.cancel: Cancellation | None = None
        self.progress: Callable[[Progress], None] | None = None
        self.trace: Callable[[str], None] | None = None
        self.warn: Callable[[str], None] = lambda message: None
        self.confirm: Callable[[str], bool] = lambda question: False
        # Makes what the host will show of a result. A long answer meets the limits here too.
        self.write_out: Callable[[Result], object] = lambda result: None
        self.journal: Journal | None = None  # kept only where `undo` and `save` are wanted
        self.last_answer: Answer[object] | None = None
        self.last_question: Question | None = None
        self._bloated: Draft[Any] | None = None  # the last system to reach max_memory
        self._importing: list[str] = []

    def budget(self, timeout: float | None = None) -> Budget:
        settings = self.settings
        return Budget(
            timeout or settings.timeout,
            max_rules=settings.max_rules,
            max_memory=settings.max_memory,
            threads=settings.threads,
            cancel=self.cancel,
            progress=self.progress,
            trace=self.trace if settings.trace else None,
        )

    def declaring_budget(self) -> Budget:
        """A short timeout is meant for questions, and should not make a sound declaration an error."""
        timeout = self.settings.timeout
        return self.budget(max(timeout, DECLARING_SECONDS) if timeout and self.trusted else timeout)

    def parse(self, source: Source) -> list[s.Statement]:
        """A script, or a file in another tool's format.

        Trusted text may take its time: the `set timeout` that would allow for it has not run yet.
        """
        timeout = None if self.trusted or self.settings.timeout is None else max(self.settings.timeout, 1.0)
        # At the prompt, the token still tells of the last Ctrl-C.
        cancel = None if self.cancel is None or self.cancel.is_set() else self.cancel
        try:
            with Budget(timeout, max_memory=self.settings.max_memory, cancel=cancel).in_force():
                return self._parse(source)
        except OutOfBudget as stop:
            reason = stop.reason
        except MemoryError:
            reason = "out of memory"
        raise RwError(f"{reason} while reading this text", file=source.path)

    def _parse(self, source: Source) -> list[s.Statement]:
        foreign = formats.read(source, self.warn)
        return parser.parse(source, self.commands, self.warn) if foreign is None else [foreign]

    def run(self, statements: Iterable[s.Statement]) -> Iterator[Result]:
        for statement in statements:
            if (result := self.execute(statement)) is not None:
                yield result

    def execute(self, statement: s.Statement, budget: Budget | None = None) -> Result | None:
        """Run one statement. If it fails, everything is as it was."""
        before = self.scope, self.settings
        asks = isinstance(statement, s.Request) and self.commands[statement.command].answers
        budget = budget or (self.budget() if asks else self.declaring_budget())
        call: Call | None = None
        result: Result | None = None
        try:
            with statement.place.blame(), budget.in_force():
                try:
                    if isinstance(statement, s.Request):
                        call = Call(self, statement, budget)
                        result = self._request(call)
                    else:
                        self._declare(statement, budget)
                except OutOfBudget as stop:
                    raise Mistake(
                        f"{stop.reason} while declaring this; see 'help set' for the limits"
                    ) from None
                except MemoryError:
                    raise Mistake("out of memory while reading this statement") from None
        except BaseException:
            self.scope, self.settings = before
            raise
        if self.journal is not None and not self._importing:
            self.journal.seconds += budget.elapsed
            worked = result is None or (result.status == "ok" if result.held is None else result.held)
            if worked and (call is None or self.commands[call.request.command].saved):
                self.journal.record(
                    statement, call.paths if call else {}, before, (self.scope, self.settings)
                )
        return result

    def _declare(self, statement: s.Definition | s.Declaration, budget: Budget) -> None:
        if isinstance(statement, s.Definition):
            self.scope = self.scope.define(statement, budget)
        else:
            # An imported file must not replace the importer's `main`.
            name = formats.system_name(statement.place.source) if self._importing else "main"
            self.scope = self.scope.declare(statement, name, budget)

    def _request(self, call: Call) -> Result | None:
        command = self.commands[call.request.command]
        if command.answers:
            return self._ask(command, call)
        if call.request.expectation is not None:
            raise Mistake(f"'{command.name}' has no answer for '=>' to check")
        command.function(call, *call.request.arguments)
        return None

    def _ask(self, command: Command, call: Call) -> Result:
        request, budget = call.request, call.budget
        draft = self.scope.current
        if command.kinds is not None and call.draft.kind not in command.kinds:
            raise Mistake(f"'{command.name}' does not apply to a {call.draft.kind}")
        if self._bloated is not None and self._bloated is not draft:
            # Stopped work is kept for resuming, but not at the price of every other system's memory.
            self._bloated.forget()
            self._bloated = None
            gc.collect()
        outcome = attempt(draft, lambda: command.function(call, *request.arguments))
        if isinstance(outcome, OutOfBudget) and outcome.limit == "max_memory":
            self._bloated = draft
        if isinstance(outcome, Answer):
            self.last_answer = outcome
        if command.kinds is not None and draft is not None:
            self.last_question = Question(request, draft, outcome)
        seconds = round(budget.elapsed, 6)
        name = None if draft is None else draft.name

        def result_of(outcome: Answer[Any] | Undecided) -> Result:
            fields = request.place.line, command.name, name, outcome, seconds
            if request.expectation is None:
                return Result(*fields)
            # An answer that came at the last moment is still checked.
            with self.budget().in_force():
                held = expectations.holds(request.expectation, outcome, call)
            return Result(*fields, request.expectation.text, held)

        result = result_of(outcome)
        if (reason := self._not_written(result)) is not None:
            self._not_written(result := result_of(Undecided(reason)), Budget())
        return result

    def _not_written(self, result: Result, budget: Budget | None = None) -> str | None:
        """Why `write_out` failed, if it did."""
        try:
            with (budget or self.declaring_budget()).in_force():
                self.write_out(result)
        except OutOfBudget as stop:
            return f"{stop.reason} while writing out the answer"
        except MemoryError:
            return "out of memory while writing out the answer"
        return None

    def load(self, source: Source, budget: Budget) -> None:
        """Take in a file's systems and templates. Its commands and settings are its own affair."""
        path = os.path.realpath(source.path or "")
        if path in self._importing:
            cycle = [*self._importing[self._importing.index(path) :], path]
            raise Mistake("import cycle: " + " -> ".join(map(os.path.basename, cycle)))
        IMPORT_DEPTH.check(len(self._importing) + 1)
        outer = self.scope.current
        self.scope = self.scope._replace(current=None)
        self._importing.append(path)
        try:
            for statement in paced(self._parse(source), 16):
                if not isinstance(statement, s.Request) or statement.command in ("import", "use"):
                    self.execute(statement, budget)
        finally:
            self._importing.pop()
        self.scope = self.scope._replace(current=self.scope.current or outer)


def attempt(draft: Draft[Any] | None, question: Callable[[], Answer[Any]]) -> Answer[Any] | Undecided:
    """The answer, or the reason for none.

    An engine stopped by its budget can resume. One stopped in mid-step cannot be trusted, and is dropped.
    """
    try:
        return question()
    except Undecided as undecided:
        return undecided.with_traceback(None)
    except Mistake:
        raise
    except BaseException as error:
        if draft is not None:
            draft.forget()
        if not isinstance(error, MemoryError):
            raise
    return Undecided("out of memory; 'set max_memory' stops work in time to keep it")
