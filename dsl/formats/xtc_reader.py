"""Reads XTC, the Termination Competition's XML."""

import unicodedata
from xml.parsers import expat

from ..errors import Mistake, shorten
from . import problem as p
from .problem import Problem, Term, Token

_REFUSED = {
    "relrules": p.RELATIVE,
    "conditions": p.CONDITIONS,
    "conditiontype": p.CONDITIONS,
    "theory": p.THEORY,
    "replacementmap": p.CONTEXT_SENSITIVE,
    **dict.fromkeys(("constructor-based", "automaton"), p.START_TERMS),
    **dict.fromkeys(("higherOrderSignature", "lambda", "application"), "higher-order terms"),
}


class _Element:
    __slots__ = ("at", "children", "tag", "text")

    def __init__(self, tag: str, at: int) -> None:
        self.tag = tag
        self.at = at
        self.children: list[_Element] = []
        self.text = ""

    def allow(self, *tags: str) -> None:
        """Anything else might change the question, so it is not passed over."""
        for child in self.children:
            if child.tag in _REFUSED:
                raise p.refusal(_REFUSED[child.tag], child)
            if child.tag not in tags:
                raise Mistake(f"unexpected <{shorten(child.tag)}> in <{self.tag}>", child)
        if tags and self.text.strip():
            raise Mistake(f"unexpected text '{shorten(self.text.strip())}' in <{self.tag}>", self)

    def every(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def one(self, tag: str) -> "_Element":
        if len(found := self.every(tag)) != 1:
            raise Mistake(f"<{self.tag}> needs exactly one <{tag}>", found[1] if found else self)
        return found[0]

    def token(self) -> Token:
        self.allow()
        return Token(unicodedata.normalize("NFC", self.text.strip()), self.at)


class _Document:
    """Parses without a DTD, the only place where an entity can be declared."""

    def __init__(self, text: str) -> None:
        body = text.lstrip()
        self._data = body.encode(errors="replace")
        self._bytes, self._characters = 0, len(text) - len(body)
        self._open = [_Element("", 0)]
        self.attributes: dict[str, str] = {}  # of the root
        # The text is decoded already, whatever encoding it declares.
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self._open.pop()
        parser.CharacterDataHandler = self._text
        parser.StartDoctypeDeclHandler = self._doctype
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise Mistake(f"malformed XML: {cause}", self._offset(parser.ErrorByteIndex)) from None
        self.root = self._open[0].children[0]

    def _offset(self, index: int) -> int:
        """Expat counts bytes, and only forwards."""
        self._characters += len(self._data[self._bytes : index].decode(errors="ignore"))
        self._bytes = index
        return self._characters

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) == 1:
            self.attributes = attributes
        element = _Element(tag, self._offset(self._parser.CurrentByteIndex))
        self._open[-1].children.append(element)
        self._open.append(element)

    def _text(self, text: str) -> None:
        # The blanks between children would only pile up.
        if not (self._open[-1].children and text.isspace()):
            self._open[-1].text += text

    def _doctype(self, *_: object) -> None:
        start = self._data.rfind(b"<!DOCTYPE", 0, self._parser.CurrentByteIndex)
        raise Mistake("a DOCTYPE is refused: XML entities are never expanded or fetched", self._offset(start))


def read_xtc(text: str) -> Problem:
    document, problem = _Document(text), Problem()
    root = document.root
    if root.tag != "problem":
        raise Mistake(f"expected the competition's <problem>, not <{shorten(root.tag)}>", root)
    if (question := document.attributes.get("type", "termination")) != "termination":
        raise Mistake(f"problems of type '{shorten(question)}' are not supported, only termination", root)
    root.allow("trs", "strategy", "startterm", "status", "metainformation")
    for strategy in root.every("strategy"):
        p.check_strategy(strategy.token())
    for start in root.every("startterm"):
        start.allow("full")
    system = root.one("trs")
    system.allow("rules", "signature", "comment")
    for signature in system.every("signature"):
        signature.allow("funcsym")
        for symbol in signature.children:
            symbol.allow("name", "arity")
            problem.declare(symbol.one("name").token(), symbol.one("arity").token())
    rules = system.one("rules")
    rules.allow("rule")
    for rule in rules.children:
        rule.allow("lhs", "rhs")
        problem.add_terms(_term(rule.one("lhs")), _term(rule.one("rhs")), rule.at)
    return problem


def _term(holder: _Element) -> Term:
    letters: list[Token] = []
    while True:
        holder.allow("funapp", "var")
        if len(holder.children) != 1:
            raise Mistake(f"<{holder.tag}> needs exactly one <funapp> or <var>", holder)
        term = holder.children[0]
        if term.tag == "var":
            return Term(letters, term.token())
        term.allow("name", "arg")
        symbol, arguments = term.one("name").token(), term.every("arg")
        if len(arguments) != 1:
            raise p.wrong_arity(symbol, len(arguments))
        letters.append(symbol)
        holder = arguments[0]
