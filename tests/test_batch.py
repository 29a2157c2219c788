import json
import os
import runpy
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rwlang import RwError, ask_each
from rwlang.batch.workers import WorkerLost, Workers
from rwlang.commands import COMMANDS

ENDLESS = "monoid Endless = <a, b | aba = bab>\n"


def cyclic(count):
    return "".join(f"monoid C{n} = <a | a^{n}>\n" for n in range(1, count + 1))


def rows(path="out"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_folders_formats_imports_and_errors(rw, in_tmp):
    Path("in/deep").mkdir(parents=True)
    Path("in/plain.rw").write_text(
        "monoid A = <a | a^2>\nsize\nmonoid B\nalphabet b\nrelation b^3\n\nmonoid Bad = <a | c>"
    )
    Path("in/deep/uses.rw").write_text("import groups; use dihedral(2); use dihedral(3); relation 1")
    Path("in/deep/one.srs").write_text("(RULES a a a a a -> )")
    Path("in/broken.rw").write_text("monoid M = <a")
    Path("in/.hidden").write_text("?")
    code, out, err = rw("--each", "in", "in/plain.rw", "-e", "size", "--json", "--jobs", "1")
    found = {(row["system"], row.get("value", row["line"])) for row in map(json.loads, out.splitlines())}
    assert found == {
        ("A", 2),
        ("B", 3),
        ("Bad", 7),
        ("dihedral(2)", 4),
        ("dihedral(3)", 6),
        ("one", 5),
        (None, 1),
    }
    assert (code, err) == (2, "5 ok, 2 error\n")


def test_text_output(rw, in_tmp):
    Path("m.rw").write_text(cyclic(2))
    code, out, err = rw("--each", "m.rw", "-e", "size => 2", "--jobs", "1")
    assert (code, out, err) == (1, "m.rw: C1: 1 (expected 2)\nm.rw: C2: 2\n", "1 ok, 1 failed\n")


def test_a_run_goes_on_from_any_byte(rw, in_tmp):
    Path("m.rw").write_text(cyclic(3))
    command = ("--each", "m.rw", "-e", "size; is group", "--out", "out", "--jobs", "1")
    rw(*command)
    whole = Path("out").read_bytes()
    expected = [(row["system"], row["command"], row["value"]) for row in rows()]
    assert len(expected) == 6
    for cut in (3, whole.index(b"\n") + 1, len(whole) // 2 + 5, len(whole) - 1, len(whole)):
        Path("out").write_bytes(whole[:cut])
        assert rw(*command) == (0, "", "6 ok\n")
        assert [(row["system"], row["command"], row["value"]) for row in rows()] == expected


@pytest.mark.parametrize(
    "content", ["my thesis", '{"line": 1, "command": "rules", "status": "ok", "file": "f", "system": "s"}\n']
)
def test_another_file_is_left_alone(content, rw, in_tmp):
    Path("m.rw").write_text(cyclic(1))
    Path("out").write_text(content)
    code, _, err = rw("--each", "m.rw", "-e", "size", "--out", "out")
    assert (code, Path("out").read_text()) == (2, content)
    assert "name a new file" in err


def test_killed_and_started_again(spawn, in_tmp):
    Path("m.rw").write_text(cyclic(400))
    command = ("--each", "m.rw", "-e", "size", "--out", "out")
    first = spawn(*command)
    wait_for(lambda: Path("out").exists() and Path("out").stat().st_size)
    first.kill()
    first.communicate(timeout=60)  # the pipes close only when the workers have gone too
    assert spawn(*command).wait(120) == 0
    assert sorted(row["value"] for row in rows()) == list(range(1, 401))


def test_a_dead_worker_costs_one_task():
    with Workers(1) as workers:
        lost, next_one = workers.submit(os._exit, 9), workers.submit(abs, -3)
        with pytest.raises(WorkerLost, match="exit code 9"):
            lost.result()
        assert next_one.result() == 3


def test_a_lost_task_is_unknown():
    class Flaky(ThreadPoolExecutor):
        def submit(self, function, task, questions):
            return super().submit(lose if task.system == "C2" else function, task, questions)

    def lose(*_):
        raise WorkerLost("its worker died")

    with Flaky(1) as pool:
        found = [(row["status"], row["value"]) for row in ask_each([("m", cyclic(3))], "size", executor=pool)]
    assert found == [("ok", 1), ("unknown", None), ("ok", 3)]


def test_an_answer_may_have_more_digits_than_python_converts():
    (row,) = ask_each([("v", "commutative monoid V = <a | >")], "normal a^{10^5000}", jobs=1)
    assert row["value"] == [10**5000]


def test_a_bug_costs_one_line_and_not_the_run(monkeypatch):
    monkeypatch.delenv("RW_DEBUG")
    monkeypatch.setitem(COMMANDS, "rules", COMMANDS["rules"]._replace(function=lambda call: 1 // 0))
    with ThreadPoolExecutor(1) as pool:
        found = list(ask_each([("m", cyclic(2))], "size; rules", executor=pool))
    assert [row.get("value") for row in found] == [1, None, 2, None]
    assert found[1]["message"].startswith("internal error (ZeroDivisionError")


def test_text_output_keeps_every_line_of_a_value(rw, in_tmp):
    Path("m.rw").write_text("monoid m = <a | a^2>")
    assert "relation" in rw("--each", "m.rw", "-e", "show", "--jobs", "1")[1]


def test_wrong_statements_are_refused_at_once():
    with pytest.raises(RwError, match="did you mean 'size'"):
        ask_each([], "sise")


def test_a_cluster_survives_the_loss_of_a_worker(spawn, in_tmp):
    distributed = pytest.importorskip("distributed")
    Path("m.rw").write_text(cyclic(5) + "".join(ENDLESS.replace("Endless", f"E{n}") for n in range(12)))
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, processes=True
    ) as cluster:
        address = cluster.scheduler_address
        options = ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--host", "127.0.0.1"]
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_for(lambda: len(cluster.scheduler.workers) == 2)
            run = spawn(
                "--each", "m.rw", "-e", "complete", "--timeout", "0.3", "--cluster", address, "--out", "out"
            )
            wait_for(lambda: run.poll() is not None or (Path("out").exists() and Path("out").stat().st_size))
            workers[0].send_signal(signal.SIGKILL)
            assert run.wait(120) == 3, run.stderr.read()
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert len({row["system"] for row in rows()}) == len(rows()) == 17
    assert sum(row["value"] == 1 for row in rows()) == 5
    assert all("timed out" in row["reason"] for row in rows() if row["status"] == "unknown")


def test_the_example_classifies_small_monoids():
    example = Path(__file__).parent.parent / "examples" / "two_relation_monoids.py"
    listed = list(runpy.run_path(str(example))["presentations"](5))
    assert len(set(listed)) == len(listed)
    assert "aa = 1, bb = 1" in listed
    out = subprocess.run([sys.executable, example, "5"], capture_output=True, text=True, check=True).stdout
    assert out.startswith(f"{len(listed)} presentations")
    assert "unknown" not in out
