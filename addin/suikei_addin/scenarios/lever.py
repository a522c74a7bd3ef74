"""What a model lets a scenario change."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field

from suikei.ages import Ages
from suikei.arrays import Array
from suikei.frozen import frozen
from suikei_addin.tables.item import Item

State = Mapping[str, Array]
"""A model's assumptions by name. The arrays are never changed in place, so scenarios share those they leave alone."""


@frozen
class Lever:
    """One scenario item, as ``[year, area, to_area, sex, age]`` less the axes that it does not have.

    It has the area, to-area and sex axes if its item has those keys, and the age axis if ``ages`` is given.
    ``years[0]`` is the base year, which no scenario changes. A count (``item.count``) is set or added to as a total
    over the sexes and ages that a row names; anything else, cell by cell.
    """

    item: Item
    years: Sequence[int]
    areas: Sequence[str] = ()
    ages: Ages = ()
    weights: Array | None = None  # broadcasts to the values: how a count is spread, or a whole's mean is taken
    # A lever that is only a view of the state (TFR of fertility by age) says how to get there and back.
    read: Callable[[State], Array] | None = None
    write: Callable[[State, Array], State] | None = None  # returns the entries that change
    whole: Callable[[str], Array | None] | None = None  # the baseline of an area that is only partly in the workbook
    # For "as of year": what works out the values of a year outside ``years``, or None if its rows are incomplete.
    observed: Mapping[int, Callable[[], Array | None]] = field(default_factory=dict)
    uniform: bool = False  # setting a whole gives each part that same value
    summed: bool = False  # a whole's value is the sum of its parts', not their mean
    national: bool = False  # a row with no area gives a total for all areas, not a number for each
    symmetric: bool = False  # a change between two areas holds both ways

    def values(self, state: State) -> Array:
        return state[self.item.name] if self.read is None else self.read(state)

    def changed(self, state: State, values: Array) -> State:
        return {**state, **({self.item.name: values} if self.write is None else self.write(state, values))}
