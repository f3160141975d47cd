"""A guard for the commands that read a model and write one file."""

from pathlib import Path

from workbench.core.errors import InputError


def refuse_overwriting(model: str, output: Path | None) -> None:
    if output and output.resolve() in (Path(model).resolve(), Path(model, "model.json").resolve()):
        raise InputError(
            "the output would replace the model", file=output, remedy="Name another file"
        )
