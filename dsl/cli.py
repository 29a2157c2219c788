"""The `rw` command."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from . import settings
from .errors import Failure, Mistake, RwError
from .evaluator import Evaluator
from .files import read_source
from .limits import FILE_SIZE
from .output.console import Console, JsonConsole
from .runner import Exit, Runner
from .runtime import kernels
from .source import Source, decode
from .version import VERSION


def _setting(read: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return read(text.lower())
        except Mistake as mistake:
            raise argparse.ArgumentTypeError(mistake.message) from None

    return convert


def _arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rw",
        description="Compute with rewriting systems. With no arguments, open the prompt or run standard input.",
        epilog="exit codes: 0 all answered, 1 a '=>' failed, 2 wrong input, 3 an unknown, 130 interrupted",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="scripts, or files in other tools' formats; - is standard input",
    )
    add("-e", dest="statements", action="append", default=[], metavar="STATEMENTS", help="then run these")
    add("-i", dest="interactive", action="store_true", help="then open the prompt")
    add("--check", action="append", metavar="FILE", help="check a certificate that 'certify' wrote")
    add("--each", action="store_true", help="ask the -e statements of every system in the files and folders")
    add("--jobs", type=_setting(settings.thread_count), metavar="N", help="with --each: worker processes")
    add("--out", metavar="FILE", help="with --each: write JSON lines here, going on from what is there")
    add("--cluster", metavar="ADDRESS", help="with --each: run on this Dask scheduler")
    add("--json", action="store_true", help="print one JSON object for each command")
    add(
        "--timeout",
        type=_setting(settings.seconds),
        default=argparse.SUPPRESS,
        metavar="S",
        help="seconds for each command, or 'off' (default: 60 in scripts, off at the prompt)",
    )
    add(
        "--threads",
        type=_setting(settings.thread_count),
        default=1,
        metavar="N",
        help="cores for each command",
    )
    add("--version", action="store_true", help="print the version, and which engines are in use")
    return parser


def _standard_input() -> Source:
    data = sys.stdin.buffer.read(FILE_SIZE.most + 1) if sys.stdin else b""
    FILE_SIZE.check(len(data))
    return decode(data)


def _sources(files: Sequence[str], statements: Sequence[str]) -> Iterator[Source]:
    for path in files:
        try:
            yield _standard_input() if path == "-" else read_source(path)
        except Mistake as mistake:
            raise RwError(mistake.message, file=path) from None
    yield from (decode(os.fsencode(text)) for text in statements)


def _check(options: argparse.Namespace) -> int:
    from .checking import check_file

    if options.files or options.statements or options.interactive:
        _arguments().error("--check runs no scripts; for several certificates, repeat it")
    timeout = getattr(options, "timeout", settings.Settings().timeout)
    return max(check_file(path, timeout, options.json) for path in options.check)


def _each(options: argparse.Namespace) -> int:
    from .batch.command import run_each

    if not options.files or options.interactive:
        _arguments().error("the form is: rw --each FILE... -e STATEMENT")
    try:
        return run_each(options, getattr(options, "timeout", settings.Settings().timeout))
    except RwError as error:
        (JsonConsole if options.json else Console)(sys.stdout, sys.stderr).error(error)
        return Exit.WRONG_INPUT


def _run(options: argparse.Namespace) -> int:
    if options.version:
        print(f"rw {VERSION} ({'C++ kernels' if kernels.available() else 'Python engines, no kernels'})")
        return Exit.OK
    if options.each:
        return _each(options)
    if options.jobs or options.out or options.cluster:
        _arguments().error("--jobs, --out and --cluster go with --each")
    if options.check:
        return _check(options)
    if not options.files and not options.statements:
        options.interactive |= sys.stdin is not None and sys.stdin.isatty()
        options.files = [] if options.interactive else ["-"]
    initial = settings.Settings(max_memory=settings.default_memory(), threads=options.threads)
    initial = initial._replace(timeout=getattr(options, "timeout", initial.timeout))
    evaluator = Evaluator(initial)
    console = (JsonConsole if options.json else Console)(sys.stdout, sys.stderr)
    runner = Runner(evaluator, console)
    try:
        scripts = [evaluator.parse(source) for source in _sources(options.files, options.statements)]
    except RwError as error:
        console.error(error)
        code = Exit.WRONG_INPUT
    else:
        code = runner.run(statement for script in scripts for statement in script)
    if not options.interactive or runner.journal.closed:
        return code
    if "timeout" not in options and evaluator.settings.timeout == initial.timeout:
        evaluator.settings = evaluator.settings._replace(timeout=None)
    from .repl import interact

    interact(runner)
    return Exit.OK


def main(arguments: Sequence[str] | None = None) -> int:
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    options = _arguments().parse_intermixed_args(arguments)
    try:
        return int(_run(options))
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except OSError as error:
        # Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 141  # as a shell reports SIGPIPE
        print(f"error: {error.strerror or error}", file=sys.stderr)
        return Exit.WRONG_INPUT
    except Exception as error:
        (JsonConsole if options.json else Console)(sys.stdout, sys.stderr).error(Failure.of(error))
        return Exit.WRONG_INPUT
