"""The direction of imports, and the public surface, which no later version may narrow."""

import ast
import inspect
import subprocess
import sys
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import rwlang

ROOT = Path(__file__).parent.parent
PACKAGES = {"dsl": "rwlang", "runtime": "rwlang.runtime", "stdlib": "rwlang.stdlib"}


def package_of(path):
    top, *rest = path.relative_to(ROOT).parent.parts
    return ".".join([PACKAGES[top], *rest])


def nodes(folder):
    files = sorted((ROOT / folder).rglob("*.py"))
    assert files
    return [(path, node) for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def imports(folder):
    for path, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((path.name, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package_of(path))
            yield from ((path.name, f"{module}.{alias.name}") for alias in node.names)


def test_the_runtime_does_not_import_the_language():
    language = ("rwlang.", "lark")
    assert [
        i for i in imports("runtime") if i[1].startswith(language) and not i[1].startswith("rwlang.runtime.")
    ] == []


def test_the_runtime_does_not_print():
    assert [
        path.name for path, node in nodes("runtime") if isinstance(node, ast.Name) and node.id == "print"
    ] == []


def test_the_compiler_knows_nothing_of_commands_or_output():
    later = tuple(f"rwlang.{name}" for name in ("commands", "output", "repl", "batch", "evaluator", "cli"))
    assert [found for found in imports("dsl/compiler") if found[1].startswith(later)] == []


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert sorted(listed) == sorted(
        package_of(path) for top in PACKAGES for path in (ROOT / top).rglob("__init__.py")
    )


def test_a_small_script_loads_nothing_heavy():
    script = "import sys, rwlang.cli; rwlang.cli.main(['-e', 'monoid M = <a | a^2>; complete']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "rwlang.cli" in loaded
    assert {"prompt_toolkit", "pygments", "highspy", "pysat", "graphviz", "multiprocessing"}.isdisjoint(
        loaded
    )


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return " ".join(p.name + "=" * (p.kind is p.KEYWORD_ONLY) for p in listed if p.name != "self")


def methods(cls):
    return {
        name: parameters(member)
        for name, member in vars(cls).items()
        if inspect.isfunction(member) and name[0] != "_"
    }


def test_the_public_api():
    names = [
        "Interpreter",
        "Progress",
        "Result",
        "RwError",
        "System",
        "Undecided",
        "Word",
        "__version__",
        "ask_each",
    ]
    assert rwlang.__all__ == names
    manual = (ROOT / "docs" / "embedding.md").read_text(encoding="utf-8")
    assert [name for name in names if f"| `{name}` |" not in manual] == []
    assert (
        parameters(rwlang.Interpreter)
        == "timeout= max_rules= max_memory= threads= output= progress= cancel= trusted="
    )
    assert parameters(rwlang.System) == "letters relations kind= inverses= order= weights= name= timeout="
    assert parameters(rwlang.ask_each) == "inputs statements executor= jobs= timeout="
    assert methods(rwlang.Interpreter) == {"run": "text", "register": "name function help="}
    assert methods(rwlang.System) == {
        **dict.fromkeys(["complete", "rules", "size"], ""),
        **dict.fromkeys(["word", "normal_form"], "word"),
        **dict.fromkeys(["equal", "compare"], "u v"),
        "elements": "count",
        "growth": "length",
    }
    assert rwlang.Progress._fields == ("task", "counts", "seconds")
    (result,) = rwlang.Interpreter().run("monoid M = <a | a>; size")
    fields = "line command system status value method reason evidence expected held seconds to_json"
    assert [name for name in dir(result) if name[0] != "_"] == sorted(fields.split())
