"""Each paragraph of a file in golden/ is a script, and its `#|` lines are what it prints.

To add a case, write the script, run `pytest tests/test_golden.py --update-golden`, and read the diff.
"""

from pathlib import Path

import pytest

GOLDEN = sorted((Path(__file__).parent / "golden").glob("*.rw"))


@pytest.mark.parametrize("path", GOLDEN, ids=lambda path: path.stem)
def test_golden(path, rw, in_tmp, request):
    stored = path.read_text(encoding="utf-8")
    paragraphs = []
    for paragraph in stored.strip().split("\n\n"):
        script = [line for line in paragraph.split("\n") if not line.startswith("#|")]
        code, out, err = rw(stdin="\n".join(script))
        printed = (out + err).splitlines() + [f"exit {code}"] * bool(code)
        paragraphs.append("\n".join(script + [f"#| {line}".rstrip() for line in printed]))
    fresh = "\n\n".join(paragraphs) + "\n"
    if request.config.getoption("--update-golden"):
        path.write_text(fresh, encoding="utf-8")
    assert fresh == stored
