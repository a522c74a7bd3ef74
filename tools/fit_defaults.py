"""Fit the built-in constants to real statistics up to 2015, and write ``published/fitted.py``.

Usage: python tools/fit_defaults.py DATA_FOLDER

The folder needs municipal censuses and registers, Japan's death and fertility rates, prefectures' TFR and life expectancy, and
IPSS's 2017 national projection. Nothing observed after 2015 is read, so that 2020 stays a fair test.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from fit_trends import AGES, CENSUSES, LAST_YEAR, Municipalities, fit_errors, fit_smoothing

from suikei import life_table, schedules
from suikei.ages import Age, band_total, single_ages
from suikei.arrays import FEMALE
from suikei_addin import published
from suikei_addin.published import schedules as built_in
from suikei_addin.tables import areas, items, labels
from suikei_addin.tables.folder import Data

RECENT = [2013, 2014, 2015]
JAPAN = [areas.NATION]
_MODULE = '''"""The built-in constants. ``tools/fit_defaults.py`` writes this file."""

# ruff: noqa: E501
from typing import Any

FITTED: dict[str, Any] = {{
    {},
}}  # fmt: skip
'''


def national_curves(data: Data) -> dict[str, Any]:
    deaths = data[items.DEATH_RATE].grid(JAPAN, RECENT, single_ages(100)).mean(axis=(0, 1))
    basis = np.log([schedules.death_rates(unit) for unit in np.eye(len(schedules.DEATH_KNOTS))]).T
    mothers = tuple(Age(age, age) for age in schedules.MOTHERS.tolist())
    fertility = data[items.FERTILITY].grid(JAPAN, RECENT, mothers).mean(axis=(0, 1))
    expectancy = life_table.person_years(data[items.DEATH_RATE].grid(JAPAN, CENSUSES, single_ages(100))[:, 0]).sum(-1)
    return {
        "log_death_rates": np.linalg.lstsq(basis, np.log(deaths).T)[0].T,
        "fertility_polynomial": np.polyfit(schedules.mothers_age_scale(), np.log(fertility), 4, w=np.sqrt(fertility)),
        "yearly_life_expectancy_gain": np.polyfit(CENSUSES, expectancy, 1)[0],
    }


def conversions(data: Data) -> dict[str, Any]:
    """Japan's TFR over each five years, divided by its child-woman ratio at their end: observed, then projected."""
    past, future = CENSUSES[2:], [year for year in data[items.NATIONAL_PROJECTION].years if year > LAST_YEAR]
    yearly = data[items.TFR].grid(JAPAN, range(past[0] - 4, LAST_YEAR + 1), weights=data[items.POPULATION])
    projected = np.interp(np.array(future) - 2.5, *built_in.tfr_path(areas.NATION))
    tfr = np.concatenate([yearly.reshape(-1, 5).mean(axis=1), projected])
    people = np.concatenate(
        [data[items.POPULATION].grid(JAPAN, past, AGES), data[items.NATIONAL_PROJECTION].grid(JAPAN, future, AGES)]
    )[:, 0]
    table: dict[str, Any] = {"years": past + future}
    for women in (Age(15, 49), Age(20, 44)):
        table[labels.age_code(women)] = tfr * band_total(people[:, FEMALE], AGES, women) / people[..., 0].sum(axis=1)
    return table


def national_ageing(data: Data) -> dict[str, Any]:
    future = [year for year in data[items.NATIONAL_PROJECTION].years if year > LAST_YEAR]
    counted, projected = data[items.POPULATION], data[items.NATIONAL_PROJECTION]
    people = np.concatenate([counted.grid(JAPAN, CENSUSES, AGES), projected.grid(JAPAN, future, AGES)]).sum(axis=(1, 2))
    return {"years": CENSUSES + future, "share": band_total(people, AGES, Age(65)) / people.sum(axis=1)}


def fit(folder: Path) -> dict[str, Any]:
    data = Data([folder], through=LAST_YEAR)
    constants = national_curves(data) | {
        "tfr_per_child_woman_ratio": conversions(data),
        "national_ageing": national_ageing(data),
    }
    towns = Municipalities(data)
    smoothing = fit_smoothing(towns)
    return constants | {
        "peer_net_rates": towns.peers,
        "smoothing": vars(smoothing),
        "errors": fit_errors(towns, smoothing),
    }


def as_module(constants: dict[str, Any]) -> str:
    """As Python, so that a run need not import ``json``."""
    lines = (
        f'"{name}": {json.dumps(v, default=lambda a: (a.round(4) + 0.0).tolist())}' for name, v in constants.items()
    )
    return _MODULE.format(",\n    ".join(lines))


if __name__ == "__main__":
    (Path(published.__file__).parent / "fitted.py").write_text(as_module(fit(Path(sys.argv[1]))), encoding="utf-8")
