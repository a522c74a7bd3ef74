"""``@frozen`` classes against those of ``dataclass``."""

import dataclasses
import inspect

import pytest

from suikei.frozen import Unique, frozen


def declared(decorate, *bases):
    class Row(*bases):
        name: str
        year: int = 2020
        notes: list = dataclasses.field(default_factory=list)

    return decorate(Row)


@pytest.mark.parametrize(
    ("values", "named"), [(["a"], {}), (["a", 1, [2]], {}), ([], {"notes": [3], "name": "b"}), (["a"], {"year": 5})]
)
def test_arguments_fill_the_fields_as_a_dataclass_has_them(values, named):
    ours, theirs = (declared(each)(*values, **named) for each in (frozen, dataclasses.dataclass))
    assert vars(ours) == vars(theirs)
    assert vars(dataclasses.replace(ours, year=7)) == vars(dataclasses.replace(theirs, year=7))


def test_each_instance_gets_a_default_of_its_own_and_a_wrong_argument_is_refused():
    row = declared(frozen)
    assert row("a").notes is not row("a").notes
    with pytest.raises(TypeError, match="name"):
        row()
    with pytest.raises(TypeError, match="month"):
        row("a", month=1)


def test_classes_with_as_many_fields_keep_their_own_names():
    pairs = [frozen(type("Pair", (), {"__annotations__": dict.fromkeys(names, int)})) for names in ("ab", "ba")]
    assert [list(inspect.signature(pair).parameters) for pair in pairs] == [["a", "b"], ["b", "a"]]
    assert [pair(1, 2).a for pair in pairs] == [1, 2]


def test_equal_values_make_equal_instances_unless_the_class_is_unique():
    row, unique = declared(frozen), declared(frozen, Unique)
    assert row("a") == row("a") != row("b")
    assert len({unique("a"), unique("a")}) == 2


def test_the_functions_of_dataclasses_see_a_subclass_and_its_base_apart():
    row = declared(frozen)

    @frozen
    class Dated(row):
        month: int = 10
        year: int = 2025

    assert dataclasses.asdict(row("a")) == {"name": "a", "year": 2020, "notes": []}
    assert dataclasses.astuple(dataclasses.replace(Dated("a"), month=1)) == ("a", 2025, [], 1)
    assert Dated.__match_args__ == ("name", "year", "notes", "month")
