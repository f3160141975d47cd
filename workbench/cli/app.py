"""The ``workbench`` command: finds the commands, and turns bad input into one message."""

import gc
import sys
import warnings
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated, Any

import typer

from workbench import __version__
from workbench.cli import commands
from workbench.core.errors import InputError

BAD_INPUT = 2
_GC_THRESHOLD = 200_000  # at Python's own, collecting garbage takes a tenth of a report's time


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"eos-workbench {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Turn measurements of a pure fluid into an equation of state.

    To begin: workbench init demo, then workbench run demo/study.yaml
    """


def _application() -> typer.Typer:
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for module in iter_modules(commands.__path__):
        app.command(module.name)(import_module(f"{commands.__name__}.{module.name}").command)
    return app


def _show_warning(message: Warning | str, *_where: Any, **_more: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    gc.set_threshold(_GC_THRESHOLD)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a legacy console cannot show every source's name
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            _application()(arguments, prog_name="workbench")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        print(
            f"error: {InputError(error.strerror or str(error), file=error.filename)}",
            file=sys.stderr,
        )
        sys.exit(BAD_INPUT)
