"""Graphs as pictures, through Graphviz."""

import html
import shutil
import subprocess
import tempfile
from contextlib import suppress

import graphviz

from ..runtime.answer import Undecided
from ..runtime.budget import HEARTBEAT, Budget
from ..runtime.graph import Graph, Node
from .text import printable as printable

# Mostly Okabe and Ito's colours, which colour-blind readers tell apart.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#555555")
FONT = "Helvetica"
LONGEST_LABEL = 48

# In a larger network the names would hide the shape, so they become tooltips.
MOST_NAMED = 64

LAYOUTS = {
    "network": {"layout": "neato", "overlap": "false", "sep": "+8", "outputorder": "edgesfirst"},
    "automaton": {"rankdir": "LR", "nodesep": "0.3", "ranksep": "0.45"},
    "tree": {"ordering": "out", "nodesep": "0.2", "ranksep": "0.3"},
    "descent": {"nodesep": "0.3", "ranksep": "0.45"},
}


def installed() -> bool:
    return shutil.which("dot") is not None


def source(graph: Graph, name: str) -> str:
    """The graph in the DOT language. `name` is its system's."""
    # Where colours repeat, the legend cannot say which is which.
    labelled = graph.shape == "automaton" or len(graph.colours) > len(PALETTE)
    picture = graphviz.Digraph(
        "rw",
        graph_attr={"fontname": FONT, "fontsize": "13", "pad": "0.25", "size": "40,40", "labelloc": "t"},
        node_attr={"fontname": FONT, "fontsize": "12", "width": "0.36", "height": "0.32", "color": "#444444"},
        edge_attr={"fontname": FONT, "fontsize": "11", "penwidth": "1.5", "arrowsize": "0.7"},
    )
    picture.attr(label=_caption(graph, name, legend=not labelled), **LAYOUTS[graph.shape])
    if graph.shape == "automaton":
        picture.node_attr.update(shape="circle", margin="0.02")
        picture.node("start", "", shape="none", width="0", height="0")
        picture.edge("start", "0", color="#444444")
    else:
        picture.node_attr.update(shape="box", margin="0.08,0.03")
    dots = graph.shape == "network" and len(graph.nodes) > MOST_NAMED
    if dots:
        picture.node_attr.update(shape="circle", width="0.16", height="0.16", label="")
        picture.edge_attr.update(len="1.2", arrowsize="0.6")
        picture.attr(overlap="true")
    elif graph.shape == "network":
        longest = max((len(_short(node.label)) for node in graph.nodes), default=0)
        picture.edge_attr.update(len=f"{0.9 + 0.05 * longest:.2f}")
    elif len(graph.edges) > 200:
        # Placing and routing well takes minutes here; these settle for less.
        picture.attr(nslimit="1", mclimit="0.2", splines="line")
    for number, node in enumerate(graph.nodes):
        picture.node(str(number), **{"tooltip" if dots else "label": _text(node.label)}, **_look(node))
    for edge in graph.edges:
        colour = PALETTE[edge.colour % len(PALETTE)]
        picture.edge(
            str(edge.tail),
            str(edge.head),
            _text(graph.colours[edge.colour]) if labelled else None,
            color=colour,
            fontcolor=colour if labelled else None,
            dir=None if edge.directed else "none",
        )
    return str(picture.source)


def _look(node: Node) -> dict[str, str]:
    return {
        "style": "rounded,filled" + ",dashed" * node.cut,
        "fillcolor": "#ffe9a8" if node.start else "white" if node.cut else "#eef2f7",
        "peripheries": "2" if node.final else "1",
    }


def _caption(graph: Graph, name: str, legend: bool) -> str:
    rows = [f"{markup(name)}: {markup(graph.title)}"]
    if legend and graph.colours:
        keys = [
            f'<td><font color="{colour}">&#9632; {markup(meaning)}</font></td>'
            for colour, meaning in zip(PALETTE, graph.colours)
        ]
        lines = "".join(f"<tr>{''.join(keys[i : i + 4])}</tr>" for i in range(0, len(keys), 4))
        rows.append(f'<table border="0" cellspacing="0" cellpadding="4">{lines}</table>')
    if any(node.cut for node in graph.nodes):
        rows.append('<font color="#666666" point-size="11">dashed: edges are left out here</font>')
    return f'<<table border="0">{"".join(f"<tr><td>{row}</td></tr>" for row in rows)}</table>>'


def _short(text: str) -> str:
    half = LONGEST_LABEL // 2
    return printable(text if len(text) <= LONGEST_LABEL else f"{text[:half]}…{text[1 - half :]}")


def _text(text: str) -> str:
    """Graphviz reads entities and backslashes even in a quoted label."""
    return str(graphviz.escape(_short(text).replace("&", "&amp;")))


def markup(text: str) -> str:
    return html.escape(_short(text), quote=False).replace("\\", "\\\\").replace("]", "&#93;")


def render(text: str, format: str, budget: Budget) -> bytes:
    """Run `dot` on DOT text. The `graphviz` package can do so too, but cannot stop it."""
    budget.check()
    try:
        with tempfile.TemporaryFile() as file:
            file.write(text.encode())
            file.seek(0)
            # In a session of its own, `dot` does not see Ctrl-C: the budget decides.
            with subprocess.Popen(
                ["dot", f"-T{format}"],
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            ) as process:
                picture, complaint = _wait(process, budget)
    except OSError as error:
        raise Undecided(f"Graphviz could not be run ({error.strerror}); draw to a .dot file") from None
    if process.returncode or not picture:
        cause = printable(complaint.decode(errors="replace").strip()[:200]) or f"status {process.returncode}"
        raise Undecided(f"Graphviz failed ({cause}); draw to a .dot file")
    return picture


def _wait(process: "subprocess.Popen[bytes]", budget: Budget) -> tuple[bytes, bytes]:
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                return process.communicate(timeout=HEARTBEAT)
            budget.check()
    finally:
        process.kill()
