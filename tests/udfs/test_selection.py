"""Edits and levels, on tables small enough to work by hand."""

import numpy as np
import pytest

from ratehouse_udfs.selection import actions
from ratehouse_udfs.selection.edits import Edit, Selection
from ratehouse_udfs.selection.levels import Renewals, aimed
from ratehouse_udfs.selection.scales import Scale
from ratehouse_udfs.tables import Rates, Side, Table

NAN = np.nan


def side(factor, names, cuts=()):
    bounds = [NAN, *cuts, NAN] if cuts else []
    lower, upper = ([*each, *[NAN] * (len(names) - len(each))] for each in (bounds[:-1], bounds[1:]))
    return Side(factor, np.array(names, dtype=object), np.array(lower), np.array(upper))


def table(sides, relativities):
    return Table(tuple(sides), np.array(relativities, dtype=float), np.full(np.shape(relativities), 10.0))


AGE, ZONE = side("age", ["up to 24", "25 to 59", "60 and over", "unknown"], [25, 60]), side("zone", ["a", "b", "c"])
AGES = np.array([20, 22, 30, 50, 70, NAN])
SCALES = {
    "age": Scale(AGE, True, AGE.names[[0, 0, 1, 1, 2, 3]], AGES, np.array([10.0, 30, 100, 100, 40, 20])),
    "zone": Scale(ZONE, True, ZONE.names, np.full(3, NAN), np.array([100.0, 150, 50])),
}
# The frequency's tables, and then the severity's.
TABLES = [table([AGE], [2, 1, 0.8, 1.2]), table([ZONE], [0.5, 1, 1.5]), table([ZONE], [1.2, 1, 1.4])]
PAIR = table([side("age", ["up to 24", "25 and over", "unknown"], [25]), ZONE], [[1.3, 1, 1], [1, 1, 1], [1, 1, 1]])


def selected(*edits, tables=TABLES, **options):
    given = [Edit(row, edit[0], "why", *edit[1:]) for row, edit in enumerate(edits, 1)]
    return Selection(Rates(100, tables), SCALES, given, **options)


def rows(selection, *factors, column="relativities"):
    (term,) = (each for each in selection.published() if each.factors == factors)
    return dict(zip(term.sides[0].names, np.round(getattr(term, column), 9).tolist(), strict=True))


@pytest.mark.parametrize(
    ("edits", "right"),
    [
        ([], [0.6, 1, 2.1]),
        ([("set", "zone", "a", None, 0.9)], [0.9, 1, 2.1]),
        ([("scale", "zone", "b", "c", 1.1)], [0.6, 1.1, 2.31]),
        ([("cap", None, None, None, 1.5), ("floor", "zone", None, None, 0.7)], [0.7, 1, 1.5]),
        ([("cap", "zone", None, None, 1.5), ("scale", "zone", "c", "c", 2)], [0.6, 1, 3]),
        ([("scale", "zone", "c", "c", 2), ("cap", "zone", None, None, 1.5)], [0.6, 1, 1.5]),
        ([("merge", "zone", "a|c")], [1.1, 1, 1.1]),
        ([("drop", "zone")], [1, 1, 1]),
        ([("round", "zone", None, None, 0.25)], [0.5, 1, 2]),
    ],
)
def test_each_action_applies_in_its_order_to_frequency_times_severity(edits, right):
    assert list(rows(selected(*edits), "zone").values()) == right


def test_an_edit_that_cuts_through_a_step_splits_it_and_its_exposure():
    selection = selected(("set", "age", "22", "39", 1.5))
    names = ["up to 21", "22 to 24", "25 to 39", "40 to 59", "60 and over", "unknown"]
    assert rows(selection, "age") == dict(zip(names, [2, 1.5, 1.5, 1, 0.8, 1.2], strict=True))
    assert list(rows(selection, "age", column="exposure").values()) == [10, 30, 100, 100, 40, 20]
    assert rows(selected(("cap", "age", "80", None, 0.5)), "age")["80 and over"] == 0.5
    assert rows(selected(("set", "age", "up to 24", None, 3)), "age")["25 to 59"] == 1


def test_a_pair_is_edited_by_its_levels_in_the_order_of_the_name_that_is_given():
    edited = rows(selected(("scale", "zone:age", "c:21", "c:30", 2), tables=[*TABLES, PAIR]), "age", "zone")
    assert edited["up to 20"] == [1.3, 1, 1] and edited["21 to 24"] == [1.3, 1, 2] and edited["25 to 30"] == [1, 1, 2]


def test_a_limit_holds_against_the_tariff_in_force_at_the_same_base_level():
    """In force, b is 2 and c is unknown. Against b, a is then 0.9, and the age is flat."""
    in_force = Rates(50, [table([side("zone", ["a", "b", "gone"])], [1.8, 2, 7])])
    selection = selected(("limit_change", None, None, None, 0.1), in_force=in_force)
    assert rows(selection, "zone") == {"a": 0.81, "b": 1, "c": 2.1}
    assert list(rows(selection, "age").values()) == [1.1, 1, 0.9, 1.1]
    held = selected(in_force=in_force, is_held=True)
    assert held.in_force_base == 100 and rows(held, "zone") == {"a": 0.9, "b": 1, "c": 0.96}


@pytest.mark.parametrize(
    "edit",
    [
        ("set", "colour", None, None, 1),
        ("set", "zone", "d", None, 1),
        ("set", "zone", "c", "a", 1),
        ("set", "age", "50", "40", 1),
        ("drop", "age:zone"),
        ("smooth", "zone"),
        ("limit_change", "zone", None, None, 0.1),
    ],
)
def test_an_edit_of_what_is_not_there_matches_nothing(edit):
    assert selected(("cap", "zone", None, None, 9), edit).matched == {1: "zone"}


def test_the_edit_that_breaks_a_direction_is_named_unless_a_later_one_mends_it():
    edits = [("cap", "age", None, None, 1.5), ("set", "age", "70", None, 1.1), ("scale", "zone", "a", "a", 2)]
    assert selected(*edits, directions={"age": -1}).broken == {"age": 2}
    assert selected(*edits, ("cap", "age", "60", None, 0.8), directions={"age": -1}).broken == {}


def test_a_pair_that_undoes_a_cap_is_found():
    ((edit, pair, relativity),) = selected(("cap", "age", None, None, 1.5), tables=[*TABLES, PAIR]).undone_bounds()
    assert (edit.row, pair, relativity) == (1, ("age", "zone"), pytest.approx(1.5 * 1.3))
    assert not list(selected(("cap", "age", None, None, 3), tables=[*TABLES, PAIR]).undone_bounds())


def test_smoothing_keeps_a_steady_slope_and_takes_out_a_zigzag():
    numbers, exposure = np.arange(30.0), np.linspace(1, 9, 30)
    line = np.exp(0.03 * numbers)
    assert actions.smoothed(line, numbers, exposure, NAN) == pytest.approx(line)
    rough = line * np.where(numbers % 2, 1.1, 1 / 1.1)
    assert actions.smoothed(rough, numbers, exposure, 3)[3:-3] == pytest.approx(line[3:-3], rel=0.01)


def book(**limits):
    """Two contracts of two coverages. Each pays 100 today, and the rates ask 60 and 180 of the first coverage."""
    return Renewals(
        np.arange(4),
        np.array([60.0, 100, 180, 100]),
        np.zeros(4),
        np.zeros(4),
        np.array([0, 1, 0, 1]),
        np.array([0, 0, 1, 1]),
        np.full(4, 100.0),
        np.array([False, True, False, True]),
        **limits,
    )


@pytest.mark.parametrize(
    ("limits", "level"),
    [({}, 220 / 240), ({"max_increase": 0.2}, 100 / 60), ({"max_increase": 0.2, "limits_bills": True}, 80 / 60)],
)
def test_the_level_meets_its_target_after_the_limits(limits, level):
    aim = aimed(book(**limits), np.array([0.1, NAN]), NAN, np.zeros(2, dtype=bool))
    assert aim.levels.tolist() == pytest.approx([level, 1]) and not aim.is_missed.any()


def test_a_target_at_the_limit_takes_the_lowest_level_that_meets_it_and_one_past_it_is_missed():
    at, past = (aimed(book(max_increase=0.2), np.array([each, NAN]), NAN, np.zeros(2, bool)) for each in (0.2, 0.3))
    assert at.levels[0] == pytest.approx(2) and not at.is_missed[0]
    assert past.is_missed[0] and past.reached[0] == pytest.approx(0.2)
