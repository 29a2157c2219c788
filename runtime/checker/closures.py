"""Termination on the right sides of forward closures: tiling and match-bounds."""

from collections import defaultdict
from functools import cache

from .matrices import Rules, reachable
from .reading import Node, pulse


def tiling(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    width, end = step["width"].integer(2), chr(letters)
    listed = [tile.word(letters + 1) for tile in step["tiles"].items()]
    step["tiles"].need({len(tile) for tile in listed} == {width}, "expected tiles of the given width")
    tiles = dict(zip(listed, step["weights"].integers(count=len(listed))))
    step["tiles"].need(len(tiles) == len(listed), "a tile occurs twice")
    following = defaultdict(list)
    for tile in tiles:
        following[tile[:-1]].append(tile[-1])
    # A factor that is no tile outweighs any covered left side in its contexts, so condition 3 fails.
    missing = 1 + max(tiles.values()) * (width + max(len(left) for left, _ in rules.values()))

    def covered(word: str) -> bool:
        return all(word[at : at + width] in tiles for at in range(len(word) - width + 1))

    def weight(word: str) -> int:
        return sum(tiles.get(word[at : at + width], missing) for at in range(len(word) - width + 1))

    @cache
    def least_loss(before: str, after: str) -> int | None:
        """Over the right contexts that keep `before` covered; None if there is none."""
        losses, finished = {(before, after): 0}, []
        for _ in range(width - 1):
            longer: dict[tuple[str, str], int] = {}
            for (u, v), loss in losses.items():
                pulse()
                for letter in following.get(u, ()):
                    total = loss + tiles[u + letter] - tiles.get(v + letter, missing)
                    if letter == end:
                        finished.append(total)
                    else:
                        ends = u[1:] + letter, v[1:] + letter
                        longer[ends] = min(total, longer.get(ends, total))
            losses = longer
        return min([*finished, *losses.values()], default=None)

    for number, (left, right) in rules.items():
        step.need(covered(end * (width - 1) + right + end), f"the right side of rule {number} is not covered")
        for x in following:
            pulse()
            word = x
            for letter in left:
                if len(word) > len(x) and word[1 - width :] + end in tiles:
                    step.need(covered(x + right + end), f"an extension by rule {number} is not covered")
                word += letter
                if word[-width:] not in tiles:
                    break
            else:
                if (loss := least_loss(word[1 - width :], (x + right)[1 - width :])) is not None:
                    loss += weight(word) - weight(x + right)
                    step.need(
                        loss >= (number in removes), f"rule {number} leaves the tiles, or loses too little"
                    )


def match_bounds(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    edges: dict[tuple[int, str], list[tuple[int, int]]] = defaultdict(list)
    empty: dict[int, list[int]] = defaultdict(list)
    top = 0
    for edge in step["edges"].items():
        source, _, height, target = edge.integers(count=4)
        edges[source, chr(edge.items()[1].integer(0, letters))].append((height, target))
        top = max(top, height + 1)
    for edge in step["empty"].items():
        source, target = edge.integers(count=2)
        empty[source].append(target)
    closure = cache(lambda state: reachable(state, empty))

    # Paths from one state are kept as the greatest least height, by the state that they end in.
    def drift(paths: dict[int, int]) -> dict[int, int]:
        pulse()
        return {
            to: height for state, height in sorted(paths.items(), key=lambda p: p[1]) for to in closure(state)
        }

    def read(paths: dict[int, int], letter: str) -> dict[int, int]:
        longer: dict[int, int] = {}
        for state, least in paths.items():
            for height, to in edges.get((state, letter), ()):
                longer[to] = max(min(least, height), longer.get(to, 0))
        return longer

    def paths_for(word: str, start: int) -> dict[int, int]:
        paths = drift({start: top})
        for letter in word:
            paths = drift(read(paths, letter))
        return paths

    for number, (left, right) in rules.items():
        pulse()
        step.need(1 in paths_for(right, 0), f"the right side of rule {number} is not accepted")
        for start in [state for state, letter in edges if letter == left[0]]:
            tight, extends = read({start: top}, left[0]), False
            for letter in left[1:]:
                loose = drift(tight)
                extends |= 1 in loose
                tight = read(loose, letter)
            if tight or extends:
                rights = paths_for(right, start)
                step.need(1 in rights or not extends, f"an extension by rule {number} is not accepted")
                higher = all(rights.get(state, 0) > height for state, height in tight.items())
                step.need(
                    higher, f"a path for the left side of rule {number} has none above it for the right"
                )
