"""Choosing the system and the settings."""

import re

from .. import syntax as s
from ..errors import Mistake, unknown
from ..settings import READERS
from .registry import Call, command


@command(
    "use NAME(N, ...)",
    "instance",
    example="monoid cyclic(n) = <a | a^{n}>\nuse cyclic(5)\nsize => 5",
    kinds=None,
    answers=False,
)
def use(call: Call, instance: s.Instance) -> None:
    """Make a system current, or an instance of a template."""
    call.evaluator.scope = call.evaluator.scope.use(instance, call.budget)


@command(
    "set NAME VALUE",
    "text",
    example="monoid B = <a, b | aba = bab>\nset max_rules 20\ncomplete => unknown",
    kinds=None,
    answers=False,
)
def set_(call: Call, argument: s.String) -> None:
    """Change a setting from here on.

    `timeout 10` is the seconds for each command. `max_rules 1000` and `max_memory 4G` stop a completion.
    Each of these may be `off`. `threads 2` allows more cores. `trace on` shows the work as it goes.
    """
    match = re.match(r"(\w+)\s*=?\s*", argument.text)
    if match is None:
        raise Mistake(f"the form is: set NAME VALUE, for one of {', '.join(READERS)}", argument)
    name = match[1].lower()
    if name not in READERS:
        raise Mistake(unknown("setting", name, READERS), argument)
    try:
        value = READERS[name](argument.text[match.end() :].lower())
    except Mistake as mistake:
        raise Mistake(mistake.message, argument.at + match.end()) from None
    now = getattr(call.evaluator.settings, name)
    if not call.evaluator.trusted and name != "trace" and now is not None and (value is None or value > now):
        raise Mistake(f"{name} can only be lowered here", argument.at + match.end())
    call.evaluator.settings = call.evaluator.settings._replace(**{name: value})
