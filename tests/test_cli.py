import json
import os
import signal
import unicodedata
from pathlib import Path

import pytest

S3 = "monoid S3 = <a, b | a^2, b^3, (ab)^2>"
BRAIDS = "monoid B = <a, b | aba = bab>"
EXAMPLES = sorted((Path(__file__).parent.parent / "examples").glob("**/*.rw"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_examples_hold(path, rw, in_tmp):
    code, out, err = rw("--json", path)
    assert (code, err) == (0, ""), out
    assert '"held": true' in out


def test_json_has_one_object_for_each_command(rw):
    code, out, _ = rw("--json", stdin=f"{S3}\nset trace on\nsize\nnormal babab\nnormal c")
    size, normal, error = map(json.loads, out.splitlines())
    assert size.keys() == {"line", "command", "system", "status", "value", "method", "seconds"}
    assert [size[key] for key in ("line", "command", "system", "status", "value")] == [
        3,
        "size",
        "S3",
        "ok",
        6,
    ]
    assert normal["value"] == ["b"]
    assert (error["status"], error["line"], error["column"], code) == ("error", 5, 8, 2)


@pytest.mark.parametrize(
    ("script", "code"),
    [
        ("size => 6", 0),
        (f"{BRAIDS}; complete => unknown", 0),
        ("size => unknown", 1),
        (f"{BRAIDS}; complete => 3", 1),
        (f"{BRAIDS}; complete", 3),
        (f"size => 5; {BRAIDS}; complete", 1),
        ("size => 5; normal z", 2),
    ],
)
def test_exit_codes(script, code, rw):
    assert rw("-e", f"set max_rules 50; {S3}", "-e", script)[0] == code


def test_a_syntax_error_anywhere_stops_everything(rw, in_tmp):
    Path("good.rw").write_text(f"{S3}; size")
    assert rw("good.rw", "-e", "normal )")[:2] == (2, "")


def test_a_timeout_gives_the_state_reached(rw):
    code, out, _ = rw("--json", "--timeout", "0.05", stdin=f"{BRAIDS}; complete")
    answer = json.loads(out)
    assert (code, answer["status"], answer["value"]) == (3, "unknown", None)
    assert "timed out" in answer["reason"]
    assert f"{answer['evidence']['rules']:,} rules" in answer["reason"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(encoding, newline, rw, in_tmp):
    text = "# café\nmonoid M = <é, b |\n é² = 1, b·é = é·b>\nnormal bébéé\n".replace("\n", newline)
    for form in ("NFC",) if encoding == "cp1252" else ("NFC", "NFD"):
        Path("m.rw").write_bytes(unicodedata.normalize(form, text).encode(encoding))
        answer = json.loads(rw("--json", "m.rw")[1])
        assert (answer["line"], answer["value"]) == (4, ["é", "b", "b"])


def test_imports_are_relative_and_run_no_commands(rw, in_tmp):
    Path("lib").mkdir()
    Path("lib/one.rw").write_text('import "two.rw"; size')
    Path("lib/two.rw").write_text(f"monoid A = <a | a^2>; {S3}")
    assert rw("-e", 'import "lib/one.rw"; size; use A; size') == (0, "6\n2\n", "")


def test_an_import_cycle_is_named(rw, in_tmp):
    Path("a.rw").write_text('import "b.rw"')
    Path("b.rw").write_text('import "a.rw"')
    code, _, err = rw("a.rw")
    assert code == 2
    assert "import cycle: b.rw -> a.rw -> b.rw" in err


def test_ctrl_c_exits_with_130(spawn):
    process = spawn("--json", "-e", f"{BRAIDS}; compare a, b; complete; compare a, b")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=30)
    assert (process.returncode, err) == (130, "")
    assert "compare" not in out


def test_a_closed_pipe_is_quiet(spawn):
    process = spawn("-e", "group F = <a, b | >; elements 50000")
    process.stdout.close()
    assert process.stderr.read() == ""


def test_the_python_engines_serve_alone(spawn):
    environment = os.environ | {"RW_ENGINE": "python"}
    assert "no kernels" in spawn("--version", env=environment).communicate()[0]
    assert spawn("-e", f"{S3}; size", env=environment).communicate() == ("6\n", "")
