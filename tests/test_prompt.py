"""The prompt, through a real pseudo-terminal. Each step waits for output, never for time."""

import os
import re
import sys
from pathlib import Path

import pytest

pexpect = pytest.importorskip("pexpect")

ENDLESS = "monoid B = <a, b, c | aba = bab, bcb = cbc, ac = ca>"
READY = "\x1b[?2004h"  # bracketed paste goes on once the editor has the keyboard


@pytest.fixture
def terminal(tmp_path):
    started = []

    def start(*arguments, columns=100, **variables):
        env = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        env |= {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", "HOME": str(tmp_path)}
        env |= {"XDG_STATE_HOME": str(tmp_path / "state"), **variables}
        command = ["-m", "rwlang", *arguments]
        options = {"cwd": tmp_path, "env": env, "encoding": "utf-8", "dimensions": (24, columns)}
        started.append(child := pexpect.spawn(sys.executable, command, timeout=60, **options))
        child.delaybeforesend = None
        if not arguments or "-i" in arguments:
            child.expect_exact(READY)
        return child

    yield start
    for child in started:
        child.close(force=True)


def enter(child, keys):
    """Type, press Enter, and give what was printed until the next prompt."""
    child.send(keys + "\r")
    child.expect_exact("\x1b[?2004l")
    child.expect_exact(READY)
    return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", child.before).strip()


def test_a_block_an_error_and_tab(terminal, tmp_path):
    child = terminal()
    enter(child, "monoid Six {\ralph\t a b\rrelation a^2, b^3, (ab)^2\r}")
    assert "did you mean 'size'?" in enter(child, "szie")
    assert enter(child, "siz\t").startswith("6\n")
    enter(child, 'save "six.rw"')
    assert "{\n  alphabet a b\n  relation a^2, b^3, (ab)^2\n}\nsize\n" in (tmp_path / "six.rw").read_text()
    child.send("quit\r")
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_a_pasted_script_runs_whole(terminal):
    script = "monoid C {\n  alphabet a\n\n  relation a^7\n}\nsize\nnormal a^11\n"
    assert re.search(
        r"> size\n7\n.*\n> normal a\^11\na\^4\n", enter(terminal(), f"\x1b[200~{script}\x1b[201~")
    )


def test_ctrl_c_loses_nothing(terminal):
    child = terminal()
    enter(child, ENDLESS)
    child.send("complete\r")
    child.expect(r"completion: [\d,]+ rules, [\d,]+ pending")
    child.sendintr()
    child.expect(r"interrupted: completion stands at ([\d,]+) rules")
    rules = child.match[1]
    child.expect_exact(READY)
    assert f"stopped at {rules} rules" in enter(child, "systems")
    assert f"stands at {rules} rules" in enter(child, "set max_rules 1; complete")


def test_history_outlives_a_restart(terminal):
    child = terminal()
    enter(child, "monoid C = <a | a^41>; size")
    child.sendeof()
    child.expect(pexpect.EOF)
    child = terminal()
    child.send("\x1b[A")
    child.expect_exact("41")
    assert enter(child, "").startswith("41\n")


def test_save_asks_before_replacing(terminal, tmp_path):
    (file := tmp_path / "c.rw").write_text("monoid C = <a | a^3>")
    child = terminal("-i", "c.rw")
    for reply, replaced in (("", False), ("y", True)):
        child.send('save "c.rw"\r')
        child.expect_exact("[y/N]")
        enter(child, reply)
        assert file.read_text().startswith("# rw script") == replaced


def test_long_answers_are_cut_short(terminal):
    child = terminal(columns=40)
    short = enter(child, "monoid N = <a | >; elements 500")
    assert "a^250," not in short and "a^499" in short and "'more'" in short
    assert enter(child, "more").count(",") == 499
    assert max(map(len, enter(child, "help").split("\n"))) <= 40


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_script_shows_progress(terminal, no_color):
    child = terminal("-e", f"{ENDLESS}; complete", NO_COLOR=no_color)
    child.expect("pending")
    assert ("\x1b[2m" in child.before) != bool(no_color)
    child.sendintr()
    child.expect(pexpect.EOF)
    assert child.wait() == 130


def test_errors_are_broken_between_words(terminal):
    message = enter(terminal(columns=40), "size").partition("\n  line")[0]
    assert "no system yet" in message and max(map(len, message.split("\n"))) <= 40


def test_the_transcript_in_the_manual(terminal):
    def steady(text):
        """Without what depends on the machine: the winning method, its time, and how far a stop came."""
        return re.sub(
            r"(?<=^  by ).*, [\d.e-]+ s$|(?<=at )[\d,]+ rules", "_", text.strip(), flags=re.MULTILINE
        )

    page = (Path(__file__).parent.parent / "docs" / "prompt.md").read_text(encoding="utf-8")
    transcript = page.partition("```text\n")[2].partition("```")[0]
    steps = re.findall(r"^rw> (.*(?:\n\.\.\. .*)*)\n((?:(?!rw> ).*\n)*)", transcript, re.MULTILINE)
    assert len(steps) == transcript.count("rw> ") > 0
    child = terminal()
    for typed, shown in steps:
        keys = re.sub(r"\n\.\.\. +", "\r", typed)
        if "interrupted" in shown:
            child.send(keys + "\r")
            child.expect("pending")
            child.sendintr()
            child.expect_exact(READY)
            printed = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", child.before.rpartition("\r\x1b[K")[2])
        else:
            printed = enter(child, keys)
        assert steady(printed) == steady(shown)
