"""Files cut into one task for each system, and what a worker does with a task."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from .. import formats, layout
from .. import syntax as s
from ..errors import Failure, Mistake, RwError
from ..evaluator import Evaluator
from ..files import read_source
from ..formats.script import write_script
from ..output.json import dumps, error_fields
from ..output.text import result_lines, value_lines
from ..result import Result
from ..runtime.answer import Answer
from ..runtime.names import IDENTIFIER
from ..settings import Settings
from ..source import Place, Source

# One line of JSON.
Row: TypeAlias = dict[str, Any]
# A file or folder; or a name with the text of a script.
Input: TypeAlias = str | os.PathLike[str] | tuple[str, str]

_HEADER = re.compile(rf"(?i:commutative\s+)?\w+\s+({IDENTIFIER})\s*(?:[={{]|$)")


class Task(NamedTuple):
    """It carries its text, so a worker needs no access to the files. `file` and `system` identify it."""

    file: str
    system: str | None
    text: str
    first_line: int = 1
    error: Row | None = None  # why the file could not be read


class Line(NamedTuple):
    """Text travels back from a worker, since a deep term could not be pickled."""

    json: str
    status: str
    held: bool | None
    text: str  # the value, the reason or the error, for a person


class Questions(NamedTuple):
    scripts: tuple[str, ...]
    settings: Settings

    def requests(self) -> list[s.Request]:
        """Those that give an answer, in order. Raises `RwError` for a syntax error."""
        evaluator = Evaluator(self.settings)
        statements = (statement for script in self.scripts for statement in evaluator.parse(Source(script)))
        return [
            st for st in statements if isinstance(st, s.Request) and evaluator.commands[st.command].answers
        ]


def files(path: str) -> Iterator[str]:
    """The file; or those in and under the folder, in order, hidden ones aside."""
    if not os.path.isdir(path):
        yield path
    for folder, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (os.path.join(folder, name) for name in sorted(names) if not name.startswith("."))
        yield from filter(os.path.isfile, paths)


def tasks(inputs: Iterable[Input], settings: Settings, ignored: Iterable[str] = ()) -> Iterator[Task]:
    seen = set(map(os.path.realpath, ignored))
    for given in inputs:
        if isinstance(given, tuple):
            yield from _tasks_of(given[0], Source(given[1], given[0]), settings)
            continue
        for path in files(os.fspath(given)):
            if (real := os.path.realpath(path)) not in seen:
                seen.add(real)
                yield from _tasks_of(path, None, settings)


def _tasks_of(file: str, source: Source | None, settings: Settings) -> Iterator[Task]:
    try:
        source = source or read_source(file)
        if formats.is_foreign(source):
            yield Task(file, formats.system_name(source), source.text)
        elif (starts := _definitions(source)) is not None:
            ends = [*list(starts.values())[1:], len(source.text)]
            for (name, start), end in zip(starts.items(), ends):
                yield Task(file, name, source.text[start:end], source.line_of(start))
        else:
            evaluator = Evaluator(settings)
            evaluator.load(source, evaluator.declaring_budget())
            yield from (
                Task(file, name, write_script(draft).text) for name, draft in evaluator.scope.systems.items()
            )
    except Mistake as mistake:
        yield Task(file, None, "", error=error_fields(RwError(mistake.message, file=file)))
    except RwError as error:
        yield Task(file, None, "", error=error_fields(error))
    except Exception as error:
        yield Task(file, None, "", error=error_fields(Failure.of(error, file=file)))


def _definitions(source: Source) -> dict[str, int] | None:
    """Where each system starts, if each stands on its own. Then workers can parse them, side by side."""
    starts: dict[str, int] = {}
    for line in layout.lines(source):
        if isinstance(line, Place):
            continue
        if line.keyword.lower() in layout.KIND_WORDS:
            header = _HEADER.match(line.place.text)
            if header is None or header[1] in starts or not header[1].isascii():
                return None
            starts[header[1]] = line.place.start
        elif not starts or line.keyword.lower() in ("use", "import"):
            return None
    return starts


def answer(task: Task, questions: Questions) -> list[Line]:
    """A line for each answer. Wrong input, or a bug, ends them with a line for the error."""
    lines: list[Line] = []
    evaluator = Evaluator(questions.settings)
    evaluator.write_out = lambda result: lines.append(result_line(result, task))
    lines_before = task.first_line - 1
    try:
        evaluator.load(Source(task.text, task.file), evaluator.declaring_budget())
        lines_before = 0
        for script in questions.scripts:
            for statement in evaluator.parse(Source(script)):
                evaluator.execute(statement)
    except Exception as caught:
        error = caught if isinstance(caught, RwError) else Failure.of(caught)
        lines.append(error_line(error_fields(error) | {"line": error.line + lines_before}, task))
    return lines


def result_line(result: Result, task: Task) -> Line:
    outcome = result._outcome
    shown = value_lines(outcome.value) if isinstance(outcome, Answer) else result_lines(outcome)
    return _line(result._unconverted(), "; ".join(map(str.strip, shown)), task)


def error_line(row: Row, task: Task) -> Line:
    return _line(row, f"error at line {row['line']}: {row['message']}", task)


def _line(row: Row, text: str, task: Task) -> Line:
    json, held = dumps({**row, "system": task.system, "file": task.file}), row.get("held")
    return Line(json, row["status"], held, text + f" (expected {row.get('expected')})" * (held is False))
