"""Numbered keys against plain dictionaries and sorting."""

import itertools
import random

import numpy as np
import pytest

from suikei_addin.results.record import _in_order
from suikei_addin.tables import items
from suikei_addin.tables.block import Block, Key
from suikei_addin.tables.key_numbers import ABSENT
from suikei_addin.tables.table import Table

AXES = (
    ["05201", "05202", "05201-a", "05201-a', b", '05201-"', None],
    [None, "13000"],
    [2015, 2020, 202, None],
    [0, 1, None],
)


def random_block(seed, rows):
    """Some keys come twice, and some rows are blank."""
    draw = random.Random(seed)
    keys = draw.choices([Key(*parts) for parts in itertools.product(*(axis[seed % 2 :] for axis in AXES))], k=rows)
    return Block(items.TFR, keys, np.array([draw.choice([np.nan, 1.0, 2.0]) for _ in keys]).reshape(-1, 1))


@pytest.mark.parametrize(("seed", "rows"), list(enumerate([0, 1, 2, 10, 60, 300])))
def test_every_key_finds_the_row_that_a_dictionary_does(seed, rows):
    block = random_block(seed, rows)
    expected = [block.index.get(key, ABSENT) for key in itertools.product(*AXES)]
    assert block.numbered.find_grid(AXES).ravel().tolist() == expected


@pytest.mark.parametrize("seed", range(6))
def test_a_grid_is_the_same_whether_its_keys_are_few_or_many(seed):
    draw, areas, years = random.Random(seed), [f"05{k}" for k in range(201, 261)], [2010, 2015, 2020]
    keys = draw.choices([Key(area, None, year) for area in areas[:8] for year in years[1:]], k=20)
    table = Table(items.TFR, [Block(items.TFR, keys, np.array([[draw.choice([np.nan, k])] for k in range(20)]))])
    few = table.grid(areas[:9], years)
    assert 0 < np.isnan(few).sum() < few.size
    np.testing.assert_array_equal(few, table.grid(areas, years)[:, :9])


@pytest.mark.parametrize("seed", range(6))
def test_a_table_of_several_blocks_knows_its_areas_and_where_rows_are_begun(seed):
    table = Table(items.TFR, [random_block(seed + k, 12) for k in range(1 + seed % 3)])
    assert table.areas == list(dict.fromkeys(key.area for key in table.keys if key.area))
    for by_sex in (False, True):
        begun = {(key.area, key.year) for key in table.keys if key.sex is not None or not by_sex}
        expected = [[(area, year) in begun for area in AXES[0]] for year in AXES[2]]
        assert table.begun(AXES[0], AXES[2], by_sex=by_sex).tolist() == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_fingerprint_writes_keys_as_their_sorted_reprs(seed):
    block = random_block(seed, 40 * seed)
    block = block.only(list(block.index.values()))
    written, rows = _in_order(block.numbered)
    assert written == ", ".join(sorted(map(repr, block.keys)))
    assert written == ", ".join(repr(block.keys[row]) for row in rows)
