"""Draws docs/performance.svg from the tables in docs/performance.md."""

import re
from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure

DOCS = Path(__file__).parent.parent / "docs"
PANELS = {"Words": "kbprog or libsemigroups", "Commutative monoids": "Singular"}


def ratios(page: str, heading: str) -> list[tuple[str, float]]:
    """The first and last cells of each row of the section's table."""
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| ([^*].*?) \|.*\| (?:≥ )?([\d.]+) \|$", section, re.MULTILINE)
    return sorted(((name.replace("\\", ""), float(ratio)) for name, ratio in rows), key=lambda row: row[1])


def draw() -> Figure:
    page = (DOCS / "performance.md").read_text(encoding="utf-8")
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    for axes, (heading, peer) in zip(figure.subplots(1, len(PANELS)), PANELS.items()):
        names, values = zip(*ratios(page, heading))
        axes.barh(names, [value - 1 for value in values], left=1, color="#3b6ea5")
        axes.set(xscale="log", xlim=(0.8, 120), title=heading, xlabel=f"times as fast as {peer}")
        axes.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
        axes.axvline(1, color="black", linewidth=0.8)
    return figure


if __name__ == "__main__":
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rw"})
    draw().savefig(DOCS / "performance.svg", metadata={"Date": None})
