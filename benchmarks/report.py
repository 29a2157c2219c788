"""Measurements as Markdown: times, ratios to rw and their geometric means."""

import os
import platform
import re
from collections.abc import Iterator, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from measure import Measurement

from rwlang.runtime import kernels


class Ratio(NamedTuple):
    """A peer's time over rw's. A stopped peer makes it a lower bound, and a stopped rw an upper bound."""

    value: float
    peer_stopped: bool
    rw_stopped: bool

    def __str__(self) -> str:
        mark = ("", "≥ ", "≤ ", "? ")[self.peer_stopped + 2 * self.rw_stopped]
        return f"{mark}{self.value:,.{2 if self.value < 10 else 1}f}"


class Row(NamedTuple):
    name: str
    results: Mapping[str, Measurement]

    def answers(self) -> dict[str, str]:
        return {tool: run.answer for tool, run in self.results.items() if run.status == "finished"}

    def faults(self) -> Iterator[str]:
        for tool, run in self.results.items():
            if run.status == "failed":
                yield f"{self.name}: {tool} failed: {run.answer}"
        if len(set(self.answers().values()) - {""}) > 1:
            yield f"{self.name}: the answers differ: {self.answers()}"

    def ratio(self, peers: Sequence[str]) -> Ratio | None:
        """Against the fastest of `peers`."""
        rw = self.results["rw"]
        runs = [run for tool, run in self.results.items() if tool in peers and run.status != "failed"]
        if not runs or rw.status == "failed":
            return None
        best = min(runs, key=lambda run: run.seconds)
        return Ratio(best.seconds / rw.seconds, best.status == "stopped", rw.status == "stopped")


def machine(limit: float, repeat: int) -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    engine = "C++ kernels" if kernels.available() else "Python engines"
    return (
        f"rw {metadata.version('rwlang')} ({engine}), Python {platform.python_version()}, "
        f"{platform.system()}, {_processor()}, {os.cpu_count()} cores, {memory:.0f} GB.\n\n"
        f"Wall-clock seconds, best of {repeat}, and peak resident memory (never below this harness's own). "
        f"A run stopped at {limit:g} s is marked > and counts as {limit:g} s. "
        "A ratio is the peer's time over rw's: above 1, rw is faster."
    )


def package_version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def section(name: str, method: str, versions: Mapping[str, str | None], rows: Sequence[Row]) -> str:
    """One suite's table. A version of None means that the peer is missing."""
    tools = list(dict.fromkeys(tool for row in rows for tool in row.results))
    peers = [tool for tool in tools if tool != "rw"]
    against = {peer: [peer] for peer in peers} | ({"best peer": peers} if len(peers) > 1 else {})
    ratios = [[row.ratio(group) for group in against.values()] for row in rows]
    table = [
        ["case", "answer", *tools, *(f"{label} / rw" for label in against)],
        ["---"] + ["---:"] * (1 + len(tools) + len(against)),
    ]
    for row, row_ratios in zip(rows, ratios):
        answer = " ≠ ".join(dict.fromkeys(filter(None, row.answers().values())))
        times = (_cell(row.results.get(tool)) for tool in tools)
        table.append([row.name, answer, *times, *(str(ratio or "") for ratio in row_ratios)])
    table.append(["**geometric mean**", *[""] * (1 + len(tools)), *map(_mean, zip(*ratios))])
    found = "; ".join(f"{peer} {version or 'not found'}" for peer, version in versions.items())
    lines = ("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |" for cells in table)
    return "\n".join(["", f"## {name}", "", method.strip(), "", f"Peers: {found or 'none'}.", "", *lines])


def _cell(run: Measurement | None) -> str:
    if run is None:
        return ""
    if run.status == "failed":
        return "failed"
    seconds = f"> {run.seconds:g}" if run.status == "stopped" else f"{run.seconds:#.3g}".rstrip(".")
    return f"{seconds} ({run.peak_bytes / 2**20:,.0f} MB)"


def _mean(column: Sequence[Ratio | None]) -> str:
    known = [ratio for ratio in column if ratio]
    if not known:
        return ""
    values, peer_stopped, rw_stopped = zip(*known)
    mean = Ratio(geometric_mean(values), any(peer_stopped), any(rw_stopped))
    return f"**{mean}**" + ("" if len(known) == len(column) else f" ({len(known)} of {len(column)})")


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.processor() or platform.machine()
