"""The equation forms by name. A form is any class under ``workbench.models`` that sets ``form``."""

import inspect
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

import workbench.models
from workbench.core.errors import InputError, suggest
from workbench.models.equation import Equation


@cache
def all_forms() -> dict[str, type[Equation]]:
    modules = walk_packages(workbench.models.__path__, "workbench.models.")
    found = {
        member.form: member
        for module in modules
        for _, member in inspect.getmembers(import_module(module.name), inspect.isclass)
        if issubclass(member, Equation) and "form" in vars(member)
    }
    return dict(sorted(found.items()))


def form_named(name: str) -> type[Equation]:
    forms = all_forms()
    if name not in forms:
        raise InputError(f"unknown form {name!r}", remedy=suggest(name, forms))
    return forms[name]
