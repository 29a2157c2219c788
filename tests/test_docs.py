"""Every example in the manual runs, and the command reference matches the registry."""

import doctest
import re
from pathlib import Path

import pytest

from rwlang.commands import COMMANDS

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "docs" / "commands.md"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


@pages_with("rw")
def test_scripts_hold(page, rw, in_tmp):
    """The blocks of a page run as one script."""
    code, out, err = rw(stdin="".join(blocks(page, "rw")))
    assert (code, err) == (0, ""), out


@pages_with("pycon")
def test_python_sessions_hold(page, in_tmp):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, None)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_command_reference_is_current(request):
    parts = ["# Commands\n\n<!-- Made from the registry by: pytest tests/test_docs.py --update-golden -->"]
    parts.append(" · ".join(f"[{name}](#{name})" for name in sorted(COMMANDS)))
    for name, command in sorted(COMMANDS.items()):
        kinds = f" — for {', '.join(command.kinds)}" if command.kinds else ""
        parts += [f"## {name}", f"`{command.usage}`{kinds}", command.help, f"```text\n{command.example}\n```"]
    fresh = "\n\n".join(parts) + "\n"
    if request.config.getoption("--update-golden"):
        REFERENCE.write_text(fresh, encoding="utf-8")
    assert REFERENCE.read_text(encoding="utf-8") == fresh


@pytest.mark.parametrize("name", sorted(COMMANDS))
def test_each_command_has_an_example_that_holds(name, rw, in_tmp):
    example = COMMANDS[name].example
    assert re.search(rf"\b{name}\b", example)
    code, out, err = rw(stdin=example)
    assert (code, err) == (0, ""), out
