"""A group and a weight for each source, and the rules that say so in a study."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import yaml

from workbench.analysis.sources.flags import Flag

FITTED, COMPARED_ONLY, SET_ASIDE = 1, 2, 3  # Span and Wagner's groups
LEAST_WEIGHT = 0.1  # a source that would weigh less is only compared
TOLERATED = 1.5  # assumed uncertainties that a source may err by and keep its full weight

_KEYS = ["property", "source"]
_GROUP_OF = {Flag.REPEATED: COMPARED_ONLY, Flag.CALCULATED: COMPARED_ONLY}  # others: set aside


def unfit(flags: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The flags that should keep a row out of a fit. A metastable state may be meant."""
    harmless = (flags["flag"] == Flag.METASTABLE).to_numpy()
    return flags[~harmless].join(rows[[*_KEYS, "file", "line"]])


def advice(statistics: pd.DataFrame, rows: pd.DataFrame, faults: pd.DataFrame) -> pd.DataFrame:
    """``group``, ``weight`` and ``why`` for each property and source."""
    # Rows near the critical point speak for a source only if it has no others.
    apart = statistics["compared_in"] != statistics["property"]
    table = statistics.loc[apart.sort_values(kind="stable").index].drop_duplicates(_KEYS)
    table = table.sort_index().set_index(_KEYS)
    # A source that agrees with the model, or else with its peers, is taken to be right.
    bias = np.minimum(table["sound_bias"].abs(), table["offset"].abs()).fillna(0.0)
    error = np.hypot(bias, table["scatter"].fillna(0.0)) / table["assumed"]
    weight = (1 / error.where(error > TOLERATED, 1.0)).round(2)
    why = error.map("errs by {:.2g} times its uncertainty".format).where(weight < 1, "")
    group = pd.Series(np.where(weight < LEAST_WEIGHT, COMPARED_ONLY, FITTED), table.index)
    for keys, verdict in _wholly_flagged(rows, faults).items():
        group[keys], why[keys] = _GROUP_OF.get(Flag(verdict), SET_ASIDE), verdict
    found = {"group": group, "weight": weight.where(group == FITTED, 0.0), "why": why}
    return pd.DataFrame(found).reset_index()


def _wholly_flagged(rows: pd.DataFrame, faults: pd.DataFrame) -> pd.Series:
    """The commonest flag of each source and property that has no row without one."""
    whole = rows.assign(bad=rows.index.isin(faults.index)).groupby(_KEYS)["bad"].transform("all")
    counts = faults[whole[faults.index].to_numpy()].value_counts([*_KEYS, "flag"])
    return counts.reset_index().drop_duplicates(_KEYS).set_index(_KEYS)["flag"]


def study_block(advised: pd.DataFrame, rows: pd.DataFrame, faults: pd.DataFrame) -> str:
    """The advice as the ``weights`` of a study; empty if there is nothing to advise on."""
    lines = [
        f"  - {_flow(rule)}" + (f"  # {why}" if why else "")
        for rule, why in _rules(advised, rows, faults)
    ]
    return "\n".join(["weights:", *lines, ""]) if lines else ""


def _rules(
    advised: pd.DataFrame, rows: pd.DataFrame, faults: pd.DataFrame
) -> Iterator[tuple[dict[str, Any], str]]:
    by_source = dict(list(faults.groupby(_KEYS)))
    several_files = rows.groupby(_KEYS)["file"].nunique() > 1
    for name, source, group, weight, why in advised.itertuples(index=False):
        chosen = {"property": name, "source": source}
        if group != FITTED:
            yield chosen | {"group": int(group)}, why
            continue
        yield chosen | {"group": FITTED, "weight_factor": float(weight)}, why
        for file, bad in by_source.get((name, source), faults[:0]).groupby("file"):
            where: dict[str, Any] = {"file": file} if several_files[name, source] else {}
            where["line"] = sorted(set(bad["line"].tolist()))
            yield chosen | {"where": where, "weight": 0}, ", ".join(bad["flag"].unique())


class _Quoted(str):
    """A name that came from a user."""


class _Dumper(yaml.SafeDumper):
    """Double quotes keep any name on one line, and never let it be read as anything but text."""


_Dumper.add_representer(
    _Quoted, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", str(text), '"')
)


def _flow(rule: dict[str, Any]) -> str:
    def quoted(given: dict[str, Any]) -> dict[str, Any]:
        names = {key: _Quoted(given[key]) for key in ("source", "file") if key in given}
        return given | names | ({"where": quoted(given["where"])} if "where" in given else {})

    return yaml.dump(
        quoted(rule),
        Dumper=_Dumper,
        default_flow_style=True,
        sort_keys=False,
        allow_unicode=True,
        width=2**30,
    ).strip()
