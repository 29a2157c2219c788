"""Systems from and to files."""

from .. import formats, library
from .. import syntax as s
from ..compiler.integers import spelling
from ..errors import Mistake
from ..files import read_source, write_whole
from ..runtime.answer import Answer
from .registry import Call, command

EXAMPLE = 'monoid M = <a | a^5>\nexport "m.rw"\nimport "m.rw"\nsize => 5'


@command('import MODULE | "FILE"', "one_name", example=EXAMPLE, kinds=None, answers=False)
def import_(call: Call, name: s.Name) -> None:
    """Load a module of the standard library, or the systems of a file.

    A file is a script or in another tool's format. Its last system becomes current; its commands do not run.
    """
    evaluator, text = call.evaluator, spelling(name, {})
    try:
        if name.quoted:
            evaluator.load(read_source(call.path(s.String(text, name.at))), call.budget)
        else:
            for definition in library.definitions(text):
                evaluator.scope = evaluator.scope.with_template(definition)
    except Mistake as mistake:
        raise Mistake(mistake.message, name) from None


@command('export "FILE"', "one_string", example=EXAMPLE)
def export(call: Call, name: s.String) -> Answer[object]:
    """Write the current system's presentation to a file, replacing what is there.

    The ending chooses the format: `.rw` for a script; `.rws`, `.kbmag` or none for KBMAG.
    `.srs`, `.trs`, `.ari` and `.xml` hold the rules as written, for termination and confluence tools.
    """
    path = call.path(name)
    try:
        written = formats.write(call.draft, path)
        write_whole(path, written.text)
    except Mistake as mistake:
        raise Mistake(mistake.message, name) from None
    return Answer(path, written.format, notes=written.notes)
