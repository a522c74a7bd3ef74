"""The pool workbook's inputs, checked and ready to project."""

from collections.abc import Sequence

import numpy as np

from suikei import pool
from suikei.ages import within
from suikei.arrays import FEMALE, Array, ratio
from suikei_addin.models.pool import flow_sheets, rate_sheets
from suikei_addin.models.pool.declarations import (
    AGES,
    BIRTH_SEX_RATIO,
    INTERNATIONAL,
    MOTHERS,
    OUT_RATE,
    SHARE,
    SINGLE_MOTHERS,
    SURVIVAL,
    SURVIVAL_SHEET,
)
from suikei_addin.models.pool.frame import read_frame
from suikei_addin.models.pool.migration import read_migration, usual_rates
from suikei_addin.models.pool.vital_rates import read_fertility, read_survival
from suikei_addin.problems import Place, Problems
from suikei_addin.report.model import Report
from suikei_addin.results import change, comparison, elderly, exports, record, structure, totals
from suikei_addin.results.projections import Outlook, Projections, chosen_focus, chosen_pyramid_year
from suikei_addin.scenarios.lever import Lever, State
from suikei_addin.scenarios.longevity import life_expectancy_lever
from suikei_addin.tables import items
from suikei_addin.text import Text, Words, join
from suikei_addin.two_cores import on_two_cores
from suikei_addin.workbook import pooling
from suikei_addin.workbook.axes import first_in_each_area
from suikei_addin.workbook.filled import Assumed, Origin
from suikei_addin.workbook.kind import Inputs, Run

_TFR, _PATTERN = items.TFR.name, "fertility_pattern"
_SPLIT = Text(
    "基準年の各歳別人口は、年齢階級別の人口を各歳に分けた推計値です。",
    "The base year's single ages are estimates, split from wider classes.",
)


class Pool:
    def __init__(self, inputs: Inputs, problems: Problems) -> None:
        self.inputs = inputs
        self.frame = frame = read_frame(inputs, problems)
        self.focus = chosen_focus(inputs.settings, frame.areas, problems)
        self.pyramid_year = chosen_pyramid_year(inputs.settings, frame.years, problems)
        self.survival, self.survival_how = read_survival(frame, problems)
        self.migration = read_migration(frame, problems)
        self.tfr, self.pattern = read_fertility(frame, problems)
        self.living = elderly.local_ratios(
            inputs.forms[elderly.FORM], frame.areas, AGES, frame.base, frame.years[0], problems
        )
        out_rate = self.migration.out_rate.values
        pooling.check_out_rates(frame, out_rate, self.survival.values, self._place, problems)
        self.baseline: State = {
            SURVIVAL.name: self.survival.values,
            OUT_RATE.name: out_rate,
            SHARE.name: self.migration.share.values,
            _TFR: self.tfr.values,
            _PATTERN: self.pattern.values,
            INTERNATIONAL.name: np.broadcast_to(0.0, out_rate.shape),
        }
        self._baseline_fertility = _fertility(self.baseline)
        self.levers = self._levers()
        pooling.warn_of_cancelling(inputs, problems)

    def _place(self, year: int, area: int, sex: int, age: int) -> Place:
        cell = (year, area, sex, age)
        is_low = self.survival.origin[cell] == Origin.ENTERED and self.migration.out_rate.values[cell] < 0.5
        if is_low and self.migration.out_rate.origin[cell] == Origin.DERIVED:
            return self.frame.place(SURVIVAL_SHEET, *cell)
        return self.migration.place(self.frame, *cell)

    def _levers(self) -> list[Lever]:
        years, areas, people = self.frame.years, self.frame.areas, np.nan_to_num(self.frame.base) + 1e-9
        women = people[:, FEMALE][:, within(AGES, MOTHERS)]

        def with_fertility(state: State, rates: Array) -> State:
            tfr = rates.sum(axis=-1)
            return {_TFR: tfr, _PATTERN: ratio(rates, tfr[..., None], state[_PATTERN])}

        return [
            Lever(items.TFR, years, areas, weights=(women * self.pattern.values[0]).sum(axis=-1)),
            Lever(OUT_RATE, years, areas, AGES, weights=people, observed=self.migration.out_rates_of),
            Lever(SHARE, years, areas, AGES, weights=people, observed=self.migration.shares_of, summed=True),
            Lever(SURVIVAL, years, areas, AGES, weights=people),
            life_expectancy_lever(SURVIVAL, self.frame.years, self.frame.areas, people),
            Lever(items.FERTILITY, years, areas, SINGLE_MOTHERS, weights=women, read=_fertility, write=with_fertility),
            Lever(INTERNATIONAL, years, areas, AGES, weights=people * usual_rates(), national=True),
        ]

    def assumptions(self, state: State) -> pool.Assumptions:
        abroad = state[INTERNATIONAL.name]
        is_as_fertile = all(state[name] is self.baseline[name] for name in (_TFR, _PATTERN))
        return pool.Assumptions(
            survival=state[SURVIVAL.name][1:],
            out_rate=state[OUT_RATE.name][1:],
            share=state[SHARE.name][1:],
            fertility=(self._baseline_fertility if is_as_fertile else _fertility(state))[1:],
            sex_ratio=self.inputs.settings[BIRTH_SEX_RATIO],
            international=None if abroad is self.baseline[INTERNATIONAL.name] else abroad[1:],
        )

    def solve_all(self, states: Sequence[State], labels: Sequence[Words], problems: Problems) -> list[pool.Projection]:
        """The first touch of new memory takes half as long as a projection, so a second thread sees to it."""
        shape, results = self.survival.values.shape, []
        with on_two_cores(lambda _: np.full(shape, np.nan), states) as rooms:
            for state, label, room in zip(states, labels, rooms, strict=True):
                results.append(self.solve(state, label, problems, room))
                problems.stop_if_errors()
        return results

    def solve(self, state: State, label: Words, problems: Problems, out: Array | None = None) -> pool.Projection:
        frame = self.frame
        pooling.check_scenario_out_rates(frame, state, self.baseline, label, problems)
        shares = pooling.scenario_shares(frame, SHARE, state[SHARE.name], self.baseline[SHARE.name], label, problems)
        assumptions = self.assumptions({**state, SHARE.name: shares})
        result = pool.project(frame.base, assumptions, out)
        if assumptions.international is not None and not problems.has_errors:
            for cell in first_in_each_area(result.population < 0)[:1]:
                problems.error(
                    frame.scenario_place(label, [INTERNATIONAL]),
                    Text("{cell}の人口が負になります。", "The population of {cell} falls below zero.").format(
                        cell=frame.words(items.POPULATION, *cell)
                    ),
                    Text("国外への転出を減らしてください。", "Send fewer people abroad."),
                )
        return result

    def projections(self, runs: Sequence[Run[pool.Projection]]) -> Projections:
        outlooks = []
        for run in runs:
            result = run.result
            flows = result.births.sum(axis=-1), result.deaths, result.arrivals - result.leavers + result.international
            outlooks.append(Outlook(run.name, run.label, result.population, *flows, result.arrivals, result.leavers))
        inputs, frame = self.inputs, self.frame
        tables = inputs[items.POPULATION], inputs[items.NATIONAL_PROJECTION]
        return Projections(frame.years, frame.areas, AGES, outlooks, inputs.gazetteer, self.focus, *tables)

    def report(self, runs: Sequence[Run[pool.Projection]], problems: Problems) -> Report:
        found, baseline = self.projections(runs), runs[0].result
        assumptions = self.assumptions(self.baseline)
        sheets = [
            totals.summary_sheet(found, record.scenario_descriptions(self.inputs), self._basis()),
            comparison.comparison_sheet(found),
            flow_sheets.yearly_sheet(found),
            flow_sheets.prefectures_sheet(found),
            flow_sheets.metropolitan_sheet(found),
            flow_sheets.spillover_sheet(found, self.inputs.scenarios),
            rate_sheets.net_rates_sheet(found, *pool.five_year_flows(baseline, assumptions)),
            rate_sheets.invented_sheet(found, pool.project_on_net_rates(baseline, assumptions)),
            structure.bands_sheet(found),
            structure.pyramid_sheet(found, self.pyramid_year),
            change.change_sheet(found),
            structure.detail_sheet(found),
            elderly.elderly_sheet(found, self.living),
            rate_sheets.assumptions_sheet(
                found, self.migration, self.survival, self.survival_how, self.tfr, self.pattern
            ),
        ]
        return Report(sheets, exports.population_csv(found))

    def _basis(self) -> list[Text]:
        migration = self.migration
        origins: dict[Text, list[Text]] = {}
        for name, assumed in (
            (Text("転出率", "out-rates"), migration.out_rate),
            (Text("配分率", "shares"), migration.share),
            (Text("生残率", "survival"), self.survival),
            (Text("出生率の年齢別の形", "fertility's age pattern"), self.pattern),
        ):
            origins.setdefault(_origin_words(assumed), []).append(name)
        stated = Text("{names}は{how}", "{how}: {names}")
        method = Text(
            "基準推計：{year}年を基準に、47都道府県を各年・各歳のプールモデルで計算。国際人口移動は0としています。{origins}です（「結果_仮定値」を参照）。"
            "配分率が一定だと、人口が減る県では転出数のほうが速く減り、計算の上で転入超過に転じることがあります。",
            "Baseline: the 47 prefectures from {year}, by the pool model in single years, with no international "
            "migration. {origins}; see 'Result_Assumptions'. With constant shares, a shrinking prefecture's leavers "
            "fall faster than its arrivals, so the model may turn its loss into a gain.",
        ).format(
            year=self.frame.years[0],
            origins=join(
                (stated.format(how=how, names=join(names, Text("・", ", "))) for how, names in origins.items()),
                Text("、", ". "),
            ),
        )
        is_derived = any(each.origin[1:].min() == Origin.DERIVED for each in (migration.out_rate, migration.share))
        moves = Text("転出率・配分率：", "Out-rates and shares: ") + migration.how
        return [method, *[moves] * is_derived, *[_SPLIT] * self.frame.is_split]


def _fertility(state: State) -> Array:
    return state[_TFR][..., None] * state[_PATTERN]


def _origin_words(assumed: Assumed) -> Text:
    origin = assumed.origin[1:, ..., 1:] if assumed.origin.ndim > 2 else assumed.origin[1:]
    if origin.max() == Origin.DERIVED:
        return Text("推計値", "Estimated")
    return Text("入力値と推計値", "Partly entered") if origin.min() == Origin.DERIVED else Text("入力値", "As entered")
