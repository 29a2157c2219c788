"""An egg-box picture in the DOT language: a table for each D-class."""

import graphviz

from ..runtime.decision.eggbox import Box, Cell, EggBox
from .dot import FONT, markup

KEY = "rows: R-classes; columns: L-classes; * idempotent; shaded: a group"


def source(graph: EggBox, name: str) -> str:
    key = f'<font color="#666666" point-size="11">{KEY}</font>'
    picture = graphviz.Digraph(
        "rw",
        graph_attr={"fontname": FONT, "fontsize": "13", "pad": "0.25", "size": "40,40", "labelloc": "t"},
        node_attr={"fontname": FONT, "fontsize": "12", "shape": "plain"},
        edge_attr={"dir": "none", "color": "#444444", "penwidth": "1.5"},
    )
    picture.attr(label=f"<{markup(name)}: {graph.title}<br/>{key}>", ranksep="0.35")
    if len(graph.edges) > 200:
        picture.attr(nslimit="1", mclimit="0.2", splines="line")
    for number, box in enumerate(graph.nodes):
        picture.node(str(number), _table(box))
    picture.edges((str(upper), str(lower)) for upper, lower in graph.edges)
    return str(picture.source)


def _table(box: Box) -> str:
    rows = ["".join(map(_cell, row)) for row in box.cells]
    width = len(box.cells[0])
    if (len(rows), width) != (box.rows, box.columns):
        rows.append(f'<td colspan="{width}" style="dashed">a corner of {box.rows:,} by {box.columns:,}</td>')
    lines = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<<table border="0" cellborder="1" cellspacing="0" cellpadding="5" color="#444444">{lines}</table>>'
    )


def _cell(cell: Cell) -> str:
    names = [markup(name) for name in cell.names]
    names[0] += " *" * cell.is_group
    if cell.size > len(names):
        names.append(f'<font color="#666666">({cell.size:,} in all)</font>')
    return f'<td bgcolor="{"#ffe9a8" if cell.is_group else "white"}">{"<br/>".join(names)}</td>'
