"""`rw` inside another program."""

from collections.abc import Callable
from inspect import getdoc, signature

from . import syntax as s
from .commands import Call, Command
from .errors import Mistake, RwError
from .evaluator import Evaluator
from .layout import KIND_WORDS
from .output.console import disappointment
from .parser import DECLARATIONS, parse_as
from .result import Result
from .runtime.answer import Answer
from .runtime.budget import Cancellation, Progress
from .settings import Settings, default_memory
from .source import Place, Source
from .system import System


class Interpreter:
    """Runs `rw` text. It prints nothing, never exits, and shares no state with another.

    The limits are those of `set`, and hold for each command. `output` receives the lines that `rw` would
    print, and `progress` hears from long work. Work stops while `cancel.is_set()`. Text that is not `trusted`
    can neither touch files nor raise a limit.
    """

    def __init__(
        self,
        *,
        timeout: float | None = 60,
        max_rules: int | None = None,
        max_memory: int | None = None,
        threads: int = 1,
        output: Callable[[str], object] | None = None,
        progress: Callable[[Progress], None] | None = None,
        cancel: Cancellation | None = None,
        trusted: bool = True,
    ) -> None:
        max_memory = default_memory() if max_memory is None else max_memory
        self._evaluator = Evaluator(Settings(timeout, max_rules, max_memory, threads).checked())
        self._evaluator.progress = progress
        self._evaluator.cancel = cancel
        self._evaluator.trusted = trusted
        self._output = output
        if output is not None:
            self._evaluator.trace = self._evaluator.warn = self._say
        self._evaluator.write_out = self._write_out
        self._text = ""

    def _write_out(self, result: Result) -> None:
        if self._output is not None:
            self._text = str(result)
        if not self._evaluator.trusted:
            result.to_json()  # now, within the limits, and not when the host looks

    def _say(self, text: str) -> None:
        if self._output is not None:
            for line in text.split("\n"):
                self._output(line)

    def run(self, text: str) -> list[Result]:
        """One result for each command. Wrong input raises `RwError`; the statements before it stand."""
        results = []
        for result in self._evaluator.run(self._evaluator.parse(Source(text))):
            results.append(result)
            if self._output is not None:
                text, self._text = self._text, ""
                self._say(text)
                if result.held is False:
                    self._say(disappointment(result, text))
        return results

    def register(self, name: str, function: Callable[..., object], *, help: str = "") -> None:
        """Add the command `name U, V, ...`, which calls `function(system, u, v, ...)` for its value.

        The function may raise `Undecided`. The command is this interpreter's alone, and hides a built-in one.
        """
        name = name.lower()
        if not name.isidentifier() or name in KIND_WORDS or name in DECLARATIONS:
            raise ValueError(f"'{name}' cannot name a command")
        parameters = signature(function)
        usage = " ".join([name, ", ".join(word.upper() for word in list(parameters.parameters)[1:])]).strip()

        def ask(call: Call, rest: s.String) -> Answer[object]:
            text = call.request.place.text[: rest.at + len(rest.text)]
            nodes = parse_as("expected", text, usage, rest.at) if rest.text else ()
            if any(isinstance(node, s.Equation) for node in nodes):
                raise Mistake(f"the form is: {usage}", rest)
            words = [call.system.element(call.read(node)) for node in nodes]
            system = System._of(call.draft, call.evaluator)
            try:
                parameters.bind(system, *words)
            except TypeError:
                raise Mistake(f"the form is: {usage}", rest) from None
            return Answer(function(system, *words), f"the host's {name}")

        summary = help or getdoc(function) or "A command of the host program."
        self._evaluator.commands[name] = Command(name, usage, "text", ask, summary, "", None, True)

    def __getitem__(self, name: str) -> System:
        """A system as it stands now, or an instance such as `"symmetric(5)"`."""
        evaluator = self._evaluator
        draft = evaluator.scope.systems.get(name)
        if draft is None:
            try:
                with Place(Source(name), 0, len(name)).blame():
                    instance: s.Instance = parse_as("instance", name, "NAME(N, ...)")[0]
                    if instance.name not in evaluator.scope.templates:
                        raise KeyError(name)
                    scope = evaluator.scope.use(instance, evaluator.budget())
            except RwError:
                if name.partition("(")[0] in evaluator.scope.templates:
                    raise
                raise KeyError(name) from None
            evaluator.scope = scope._replace(current=evaluator.scope.current)
            draft = scope.current
        assert draft is not None
        return System._of(draft, evaluator)

    def __contains__(self, name: str) -> bool:
        return name in self._evaluator.scope.systems

    __iter__ = None  # Python would otherwise try self[0], self[1], ...
