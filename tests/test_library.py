"""Every entry of the standard library against what is known of it, and `require`."""

import re
from itertools import product
from math import comb, factorial

import pytest

from rwlang import Interpreter, RwError, library
from rwlang.runtime import kernels

ENTRIES = [entry for module in library.modules() for entry in library.definitions(module)]
IMPORTS = "".join(f"import {module}\n" for module in library.modules())


def series(numerator, *denominators, terms=7):
    """The first coefficients of a quotient of polynomials. Each denominator begins with 1."""
    result = [*numerator, *[0] * terms][:terms]
    for denominator in denominators:
        for i in range(terms):
            result[i] -= sum(c * result[i - j] for j, c in enumerate(denominator) if 0 < j <= i)
    return result


def tableaux(n):
    return series([1], *[[1, -1]] * n, *[[1, 0, -1]] * comb(n, 2))


def cannon(g):
    return series([1, *[2] * (2 * g - 1), 1], [1, *[2 - 4 * g] * (2 * g - 1), 1])


def family(name, values, known):
    return {f"{name}({value})": known(value) for value in values}


SIZES = {
    **family("cyclic", [1, 2, 3, 12], lambda n: n),
    **family("dihedral", [1, 2, 3, 10], lambda n: 2 * n),
    "quaternion": 8,
    **family("dicyclic", [1, 2, 3, 8], lambda n: 4 * n),
    **family("symmetric", range(8), factorial),
    **family("alternating", range(9), lambda n: max(1, factorial(n) // 2)),
    **family("coxeter_a", range(1, 6), lambda n: factorial(n + 1)),
    **family("coxeter_b", range(1, 6), lambda n: 2**n * factorial(n)),
    **family("coxeter_c", range(1, 6), lambda n: 2**n * factorial(n)),
    **family("coxeter_d", range(2, 7), lambda n: 2 ** (n - 1) * factorial(n)),
    "coxeter_e(6)": 51840,
    "coxeter_e(7)": 2903040,
    "coxeter_e(8)": 696729600,
    "coxeter_f4": 1152,
    "coxeter_g2": 12,
    "coxeter_h(2)": 10,
    "coxeter_h(3)": 120,
    "coxeter_h(4)": 14400,
    **family("coxeter_i2", [2, 3, 7], lambda m: 2 * m),
    "triangle(2, 2, 2)": 4,
    "triangle(2, 2, 7)": 14,
    "triangle(2, 3, 4)": 24,
    "triangle(5, 3, 2)": 60,
    **family("triangle", ["3, 3, 3", "2, 4, 4", "3, 2, 6", "2, 3, 7", "4, 4, 4"], lambda _: "infinite"),
    "braid(1)": 1,
    "positive_braid(1)": 1,
    "surface(0)": 1,
    **family("braid_garside", [2, 3, 4], lambda _: "infinite"),
    "fibonacci(2, 1)": 1,
    "fibonacci(2, 2)": 1,
    "fibonacci(2, 3)": 8,
    "fibonacci(2, 4)": 5,
    "fibonacci(2, 5)": 11,
    "fibonacci(3, 2)": 8,
    "fibonacci(4, 1)": 3,
    "psl2(2)": 6,
    **family("psl2", [3, 5, 7, 11, 13], lambda p: p * (p * p - 1) // 2),
    "m11": 7920,
    "m12": 95040,
    **{f"monogenic({m}, {r})": m + r for m in (0, 1, 4) for r in (1, 3)},
    **family("jones", range(8), lambda n: comb(2 * n, n) // (n + 1)),
    **family("zero_hecke", range(7), factorial),
    **family("rook", range(6), lambda n: sum(comb(n, k) ** 2 * factorial(k) for k in range(n + 1))),
    **family("full_transformation", range(6), lambda n: n**n),
    **{f"sandpile({m}, {n})": 4 ** (m * n) for m, n in [(1, 1), (1, 3), (3, 2), (5, 5)]},
    "narendran_rusinowitch": "infinite",
    **family("semilattice", [1, 2, 5], lambda n: 2**n - 1),
    **family("parity", [0, 1, 4], lambda n: 2**n),
    **family("residues", [1, 2, 6, 7], lambda n: n),
    **{f"two_cycles({m}, {n})": size for m, n, size in [(1, 1, 1), (3, 5, 1), (12, 18, 6), (4, 4, 4)]},
}
NEEDS_KERNEL = {"m11", "m12", "coxeter_e(8)", "braid_garside(4)"}

GROWTH = {
    **family("free_group", range(4), lambda n: series([1, 1], [1, 1 - 2 * n])),
    **family("free_abelian", range(4), lambda n: series([comb(n, k) for k in range(n + 1)], *[[1, -1]] * n)),
    **family("surface", [1, 2, 3], cannon),
    "heisenberg": series([1, 3, 3, 1], *[[1, -1]] * 3),
    "braid(2)": series([1, 1], [1, -1]),
    **family("baumslag_solitar", ["1, 1", "1, -1", "-1, -1"], lambda _: series([1, 2, 1], [1, -2, 1])),
    **family("free_monoid", range(4), lambda n: series([1], [1, -n])),
    "bicyclic": series([1], [1, -2, 1]),
    "positive_braid(2)": series([1], [1, -1]),
    **family("plactic", [1, 2, 3], tableaux),
    **family("chinese", [1, 2, 3, 4, 5], tableaux),
    **family("free_commutative", range(4), lambda n: series([1], *[[1, -1]] * n)),
    **{f"numerical({p}, {q})": series([1] * max(p, q), [1, -1]) for p, q in [(1, 1), (2, 3), (5, 3)]},
    **family("numerical_from", range(1, 6), lambda n: [1, n, *[2 * n - 1] * 5]),
    **family("rational_normal_curve", range(1, 6), lambda n: [n * k + 1 for k in range(7)]),
    "adjacent_minors(1, 3)": series([1], *[[1, -1]] * 3),
    **family("adjacent_minors", ["2, 4", "4, 2"], lambda _: series([1, 3, 3, 1], *[[1, -1]] * 5)),
    "philosophers(2)": series([1, 0, -1, -2, 2], *[[1, -1]] * 6),
}

# The most general unifier of a ?x = b ?y is the pair of the relation's tails.
TAILS = {
    "lynch_1": ("baa", "bba"),
    "lynch_2": ("a", "a"),
    "lynch_3": ("", "ba"),
    "lynch_4": ("ba", "ab"),
    "lynch_5": ("bb", "aa"),
    "lynch_6": ("", "ab"),
    "artin_dihedral(2)": ("b", "a"),
    "artin_dihedral(5)": ("baba", "abab"),
    "positive_baumslag_solitar(2, 3)": ("ab", "aaa"),
    "torus_knot(2, 3)": ("a", "bb"),
}

COUNTERS = family("mayr_meyer", [0, 1], lambda n: (f"s{n} c{n}_1", f"f{n} c{n}_1 b{n}_1", 2**2**n))

SECURE = {
    **dict.fromkeys(["one_way", "named_echo", "balanced_echo", "nonsymmetric_signed_echo"], True),
    **dict.fromkeys(["echo", "careless_echo", "double_echo", "signed_echo", "layered_echo(3)"], False),
}

# A word, and one that the rules as written take it to.
DERIVATIONS = {
    "sorting(4)": ("x4 x2 x3 x1 x2", "x1 x2 x2 x3 x4"),
    "coffee_can": ("wbwwb", "w"),
    "doubling": ("aaab", "b^8 aaa"),
    "zantema": ("aabbb", "bbbaaab"),
    "zantema_squares": ("aac", "bab"),
    "runaway": ("abb", "bb abb aa"),
    "shuttle": ("abbc", "abbbc"),
    "chameleons": ("rgg", "rrb"),
    "two_exits": ("bb", "ad"),
}

# Counted in the usual generators alone. The denominators for braids are Deligne's.
GROWTH_IN_ATOMS = {
    **{f"plactic_columns({n})": ("x", n, tableaux(n)) for n in range(1, 6)},
    "positive_braid_garside(2)": ("s", 1, series([1], [1, -1])),
    "positive_braid_garside(3)": ("s", 2, series([1], [1, -2, 0, 1])),
    "positive_braid_garside(4)": ("s", 3, series([1], [1, -3, 1, 2, 0, 0, -1])),
    "braid_garside(3)": ("s", 2, series([1], [1, -2, 0, 1])),
}

# Coxeter's finite quotients of the braid groups; simple groups are perfect;
# the stylic monoid, whose size is a Bell number.
QUOTIENTS = [
    *(
        (f"{name}({n})", f"s{{i}}^{power} for i in 1..{n - 1}", size)
        for name in ("braid", "positive_braid")
        for n, power, size in [(3, 3, 24), (3, 4, 96), (4, 3, 648), (5, 2, 120)]
    ),
    ("m11", "[a, b]", 1),
    ("m12", "[a, b]", 1),
    ("plactic(4)", "x{i}^2 = x{i} for i in 1..4", 52),
]

# An entry's largest values below its range, its smallest above, and the gaps.
OUT_OF_RANGE = """
    cyclic(0) dihedral(0) dicyclic(0) symmetric(-1) alternating(-1) coxeter_a(0) coxeter_b(0) coxeter_c(0)
    coxeter_d(1) coxeter_e(5) coxeter_e(9) coxeter_h(1) coxeter_h(5) coxeter_i2(1) triangle(2,3,1) braid(0)
    braid_garside(1) braid_garside(6) surface(-1) free_group(-1) free_abelian(-1) baumslag_solitar(0,1)
    baumslag_solitar(1,0) fibonacci(1,3) fibonacci(2,0) psl2(1) psl2(4) psl2(9) free_monoid(-1)
    monogenic(-1,1) monogenic(1,0) plactic(0) plactic_columns(0) plactic_columns(6) chinese(0) jones(-1)
    zero_hecke(-1) positive_braid(0) positive_braid_garside(1) positive_braid_garside(6) rook(-1)
    full_transformation(-1) free_commutative(-1) numerical(0,1) numerical(4,6) numerical_from(0)
    rational_normal_curve(0) adjacent_minors(0,1) philosophers(1) sandpile(1,0) mayr_meyer(-1)
    artin_dihedral(1) positive_baumslag_solitar(0,1) positive_baumslag_solitar(1,0) torus_knot(0,1)
    torus_knot(1,0)
    semilattice(0) parity(-1) residues(0) two_cycles(0,1) two_cycles(1,0) sorting(0) layered_echo(0)
"""


def swap(i):
    """The transposition (i i+1)."""
    return {i: i + 1, i + 1: i}


# The maps that an entry's help says its letters are, by the points that they move. 0 is "undefined".
SWAPS = {f"s{i}": swap(i) for i in (1, 2, 3)}
MODELS = {
    "symmetric(4)": SWAPS,
    "alternating(5)": {"x1": {1: 3, 3: 2, 2: 1}, "x2": swap(1) | swap(3), "x3": swap(1) | swap(4)},
    "dihedral(5)": {"r": {z: (z + 1) % 5 for z in range(5)}, "s": {z: -z % 5 for z in range(5)}},
    "psl2(7)": {
        "s": {z: (z + 1) % 7 for z in range(7)},
        "t": {0: 7, 7: 0} | {z: -pow(z, -1, 7) % 7 for z in range(1, 7)},
    },
    "rook(4)": SWAPS | {"e": {1: 0}},
    "full_transformation(4)": SWAPS | {"t": {2: 1}},
}


def load(instance, *lines):
    if instance in NEEDS_KERNEL and not kernels.available():
        pytest.skip("too slow without the kernel")
    rw = Interpreter()
    rw.run("\n".join([f"{IMPORTS}use {instance}", *lines]))
    return rw


def names(instances):
    return {instance.partition("(")[0] for instance in instances}


@pytest.mark.parametrize("instance", SIZES)
def test_size(instance):
    assert str(load(instance).run("size")[0]) == str(SIZES[instance])


@pytest.mark.parametrize("instance", MODELS)
def test_the_letters_are_the_maps_that_help_names(instance):
    system = load(instance)[instance]
    identity = tuple(range(8))
    words, maps = {identity: []}, [identity]
    for images in maps:
        for letter, moves in MODELS[instance].items():
            after, word = tuple(moves.get(z, z) for z in images), [*words[images], letter]
            if after in words:
                assert system.equal(word, words[after])
            else:
                words[after] = word
                maps.append(after)
    assert len(maps) == system.size()


@pytest.mark.parametrize("instance", GROWTH)
def test_growth(instance):
    assert load(instance)[instance].growth(6) == GROWTH[instance]


@pytest.mark.parametrize("instance", GROWTH_IN_ATOMS)
def test_growth_in_the_usual_generators(instance):
    stem, count, known = GROWTH_IN_ATOMS[instance]
    system, words = load(instance)[instance], [()]
    for expected in known[1:5]:
        longer = product(words, range(1, count + 1))
        words = {system.normal_form([*word, f"{stem}{i}"]) for word, i in longer}
        assert len(words) == expected


@pytest.mark.parametrize("instance", DERIVATIONS)
def test_derivation(instance):
    rw = load(instance)
    rules = rw._evaluator.scope.current.system.written_rules
    start, end = (rw[instance].word(word).raw for word in DERIVATIONS[instance])
    words = {start}
    for _ in range(7):
        words |= {
            word[:i] + right + word[i + len(left) :]
            for word, (left, right) in product(words, rules)
            for i in range(len(word))
            if word.startswith(left, i)
        }
    assert end in words


@pytest.mark.parametrize("instance", SECURE)
def test_security(instance):
    assert load(instance).run("secure")[0].value is SECURE[instance]


@pytest.mark.parametrize("instance", COUNTERS)
def test_counter(instance):
    start, end, count = COUNTERS[instance]
    system = load(instance)[instance]
    assert [k for k in range(1, 2 * count) if system.equal(start, f"{end}^{k}")] == [count]


@pytest.mark.parametrize(("instance", "relation", "size"), QUOTIENTS)
def test_finite_quotient(instance, relation, size):
    assert load(instance, f"relation {relation}").run("size")[0].value == size


@pytest.mark.parametrize(
    ("instance", "u", "v", "equal"),
    [
        ("quaternion", "i^2", "j^2", True),
        ("quaternion", "ij", "ji", False),
        ("heisenberg", "[a^3, b^4]", "c^12", True),
        ("baumslag_solitar(1, 2)", "b^-5 a b^5", "a^32", True),
        ("baumslag_solitar(-2, 3)", "b^-2 a^4 b^2", "a^9", True),
        ("baumslag_solitar(2, 3)", "[a^b, a]", "1", False),
        ("braid_garside(4)", "[(s1 s2 s3)^4, s2]", "1", True),
        ("braid_garside(4)", "[s1^2, s2^2]", "1", False),
    ],
)
def test_identity(instance, u, v, equal):
    assert load(instance)[instance].equal(u, v) is equal


@pytest.mark.parametrize("instance", OUT_OF_RANGE.split())
def test_parameters_out_of_range_are_refused(instance):
    with pytest.raises(RwError, match=" requires "):
        load(instance)


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name)
def test_every_entry_has_help_and_a_check(entry):
    assert re.search(r"\n\n# \S.*\n\Z", entry.place.source.text[: entry.place.start])
    assert entry.name in names([*SIZES, *GROWTH, *GROWTH_IN_ATOMS, *DERIVATIONS, *TAILS, *COUNTERS, *SECURE])
    assert not entry.parameters or entry.name in names(OUT_OF_RANGE.split())


@pytest.mark.parametrize("instance", TAILS)
def test_one_relation(instance, rw):
    x, y = TAILS[instance]
    code, out, err = rw(
        stdin=f"import one_relation\nuse {instance}\nunify a ?x = b ?y => ?x = {x} ?z, ?y = {y} ?z"
    )
    assert (code, err) == (0, ""), out


def test_names_do_not_clash():
    assert len({entry.name for entry in ENTRIES}) == len(ENTRIES)


def test_a_failed_requirement_is_quoted_at_the_use():
    with pytest.raises(RwError) as caught:
        Interpreter().run("import groups\n\nuse psl2(15)")
    assert (caught.value.file, caught.value.line) == (None, 3)
    assert caught.value.message == "psl2(15) requires p % d != 0 for d in 2..p-1, which fails at d = 3"


def test_requirements_come_before_the_other_declarations():
    with pytest.raises(RwError, match=r"M\(0\) requires n > 0$"):
        Interpreter().run("monoid M(n) {\nalphabet a\nrelation a^{6/n}\nrequire n > 0 # why\n}\nuse M(0)")


def test_a_malformed_requirement_is_blamed_where_it_stands():
    with pytest.raises(RwError, match="needs a comparison") as caught:
        Interpreter().run("monoid M(n) {\nrequire n\n}\nuse M(1)")
    assert caught.value.line == 2
