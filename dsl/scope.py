"""The systems and templates that have names, and which one is current."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from . import compiler
from . import syntax as s
from .compiler.draft import Draft
from .compiler.integers import evaluate
from .errors import Mistake, RwError, unknown
from .runtime.budget import Budget
from .runtime.names import digits


class Scope(NamedTuple):
    """Never changed: each method returns a new scope, so a failed statement leaves the old one as it was."""

    systems: Mapping[str, Draft[Any]] = MappingProxyType({})
    templates: Mapping[str, s.Definition] = MappingProxyType({})
    current: Draft[Any] | None = None
    # Instances as their templates made them, kept so that `use` finds their completion again.
    instances: Mapping[str, Draft[Any]] = MappingProxyType({})

    def with_current(self, draft: Draft[Any]) -> "Scope":
        return self._replace(systems={**self.systems, draft.name: draft}, current=draft)

    def with_template(self, definition: s.Definition) -> "Scope":
        """A definition that is compiled when it is used."""
        scope = self._without(definition.name)
        return scope._replace(templates={**scope.templates, definition.name: definition})

    def _without(self, name: str) -> "Scope":
        if name not in self.systems and name not in self.templates:
            return self
        return self._replace(
            systems={key: value for key, value in self.systems.items() if key != name},
            templates={key: value for key, value in self.templates.items() if key != name},
            instances={key: value for key, value in self.instances.items() if not key.startswith(name + "(")},
        )

    def define(self, definition: s.Definition, budget: Budget) -> "Scope":
        if definition.parameters:
            return self.with_template(definition)
        return self._without(definition.name).with_current(
            compiler.define(definition, definition.name, {}, budget)
        )

    def declare(self, declaration: s.Declaration, default_name: str, budget: Budget) -> "Scope":
        draft = compiler.new_draft("monoid", default_name) if self.current is None else self.current.copy()
        compiler.extend(draft, [declaration], {}, budget)
        return self.with_current(draft)

    def use(self, instance: s.Instance, budget: Budget) -> "Scope":
        name = instance.name
        if name in self.systems and not instance.arguments:
            return self._replace(current=self.systems[name])
        if name in self.systems:
            raise Mistake(f"{name} is no template, and takes no arguments", instance)
        if name not in self.templates:
            raise Mistake(unknown("system", name, [*self.systems, *self.templates]), instance)
        template = self.templates[name]
        if len(instance.arguments) != len(template.parameters):
            form = f"{name}({', '.join(template.parameters)})" if template.parameters else name
            raise Mistake(f"the form is: use {form}", instance)
        values = [evaluate(argument, {}) for argument in instance.arguments]
        name += f"({', '.join(map(digits, values))})" if values else ""
        if name in self.instances:
            return self.with_current(self.instances[name])
        try:
            draft = compiler.define(template, name, dict(zip(template.parameters, values)), budget)
        except RwError as error:
            raise RwError(f"in {name}: {error.message}", *error.args[1:]) from None
        scope = self.with_current(draft)
        return scope._replace(instances={**self.instances, name: draft}) if values else scope
