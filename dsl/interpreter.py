"""`rw` inside another program."""

from collections.abc import Callable

from . import syntax as s
from .errors import RwError
from .evaluator import Evaluator
from .parser import parse_as
from .result import Result
from .settings import Settings
from .source import Place, Source
from .system import System


class Interpreter:
    """Runs `rw` text. It prints nothing, never exits, and shares no state with another.

    The limits are those of `set`, and hold for each command. `output` receives the lines that `rw` would
    print.
    """

    def __init__(
        self,
        *,
        timeout: float | None = 60,
        max_rules: int | None = None,
        max_memory: int | None = None,
        threads: int = 1,
        output: Callable[[str], object] | None = None,
    ) -> None:
        self._evaluator = Evaluator(Settings(timeout, max_rules, max_memory, threads).checked())
        self._output = output
        if output is not None:
            self._evaluator.trace = self._evaluator.warn = self._say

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
                self._say(str(result))
        return results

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
