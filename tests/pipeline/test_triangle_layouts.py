"""One triangle, as different people lay it out. Its reserve of 208.4696 is worked by hand."""

from datetime import date

import pytest

from tests.books import CASES, shared, write
from tests.made_up_books import notes

AMOUNTS = [[100, 180, 210, 220], [120, 200, 240], [90, 170], [130]]
RESERVE = pytest.approx(208.4696, abs=1e-4)
CHAIN_LADDER = "where method = 'chain_ladder'"


def laid_out(origin, development, name=""):
    """Both are functions of the year of origin and of the lag from 0."""
    return "".join(
        f"{name}{origin(2019 + number)},{development(2019 + number, lag)},{amount}\n"
        for number, row in enumerate(AMOUNTS)
        for lag, amount in enumerate(row)
    )


def split(year):
    return f"{year}/{(year + 1) % 100:02}"


def test_every_case_layout_gives_the_same_ages_and_reserve(extracts):
    names = [
        path.stem for path in (CASES / "layouts").glob("*.csv") if path.stem not in ("two_measures", "one_diagonal")
    ]
    for name in names:
        assert extracts.column("select distinct age from triangle_cells where triangle = ? order by age", name) == [
            12,
            24,
            36,
            48,
        ]
        assert extracts.value(f"select reserve from reserve_totals {CHAIN_LADDER} and triangle = ?", name) == RESERVE
        assert extracts.value("select min(period_end) from future_payments where triangle = ?", name) == date(
            2023, 12, 31
        )
    lone = extracts.rows("select method, reserve, note from reserve_totals where triangle = 'one_diagonal'")
    assert all(reserve is None and note.startswith("no reserve") for _, reserve, note in lone)
    assert "link ratio" in next(note for method, _, note in lone if method == "chain_ladder")


@pytest.mark.parametrize("path", sorted((CASES / "layouts").glob("[cls]*.csv")), ids=lambda path: path.stem)
def test_each_case_file_is_read_as_it_is(modelled, path):
    models = modelled(triangles=path)
    assert models.rows("triangle_cells", "distinct age", "order by age") == [(12,), (24,), (36,), (48,)]


def test_other_layouts_give_the_same_cells(modelled):
    layouts = {
        "months_from_0": (str, lambda year, lag: 12 * lag),
        "marked_months": (str, lambda year, lag: f"{12 * lag + 12} months"),
        "quarters": (str, lambda year, lag: f"{year + lag}Q4"),
        "quarters_first": (str, lambda year, lag: f"Q4 {year + lag}"),
        "compact_months": (str, lambda year, lag: f"{year + lag}12"),
        "quarterly_lags": (str, lambda year, lag: 4 * lag + 4),
        "year_ends": (str, lambda year, lag: f"{year + lag}-12-31"),
        "new_years_days": (str, lambda year, lag: f"{year + lag + 1}-01-01"),
        "period_starts": (lambda year: f"{year}-01-01", lambda year, lag: f"{year + lag}-01-01"),
        "dated_lags": (lambda year: f"{year}-01-01", lambda year, lag: lag + 1),
        "split_both": (split, lambda year, lag: split(year + lag)),
        "split_in_full": (lambda year: f"{year}-{year + 1}", lambda year, lag: lag),
        "split_by_end_year": (split, lambda year, lag: year + lag + 1),
        "split_by_start_year": (split, lambda year, lag: year + lag),
    }
    rows = "".join(laid_out(*each, f"{name},") for name, each in layouts.items())
    models = modelled(triangles="triangle,origin,development,cumulative\n" + rows)
    expected = [(date(2019 + i, 1, 1), 12 * j + 12, x) for i, row in enumerate(AMOUNTS) for j, x in enumerate(row)]
    for name in layouts:
        assert (
            models.rows("triangle_cells", "origin, age, cumulative", f"where triangle = '{name}' order by all")
            == expected
        ), name


def test_split_years_that_look_like_months_start_in_the_fiscal_month(modelled):
    rows = laid_out(lambda year: split(year - 12), lambda year, lag: lag + 1, "split,")
    rows += laid_out(lambda year: f"2010/{year - 2010:02}", lambda year, lag: lag + 1, "monthly,")
    excluded = "triangle,origin,age,reason\nsplit,2008/09,12,odd\nmonthly,2010/11,1,odd"
    models = modelled(
        "fiscal_year_start=4",
        triangles="triangle,origin,age,cumulative\n" + rows,
        assumptions={"excluded_link_ratios": excluded},
    )
    assert models.rows("triangle_cells", "triangle, min(origin), max(age)", "group by all order by all") == [
        ("monthly", date(2010, 9, 1), 4),
        ("split", date(2007, 4, 1), 48),
    ]
    left_out = models.rows("link_ratios", "origin", "where note is not null order by all")
    assert left_out == [(date(2008, 4, 1),), (date(2010, 11, 1),)]


def test_counts_that_the_shape_leaves_open_are_refused_with_their_setting(run, modelled, tmp_path):
    square = "origin,age,cumulative\n2020,1,10\n2020,2,15\n2021,1,12\n2021,2,20"
    assert "development_unit" in run("check", "--triangles", write(tmp_path, square=square) / "square.csv", status=2)
    assert modelled("development_unit=years", triangles=square).rows("triangle_cells", "max(age)") == [(24,)]


def test_measures_side_by_side_are_triangles_of_their_own(modelled):
    models = modelled(triangles=CASES / "layouts/two_measures.csv")
    assert dict(models.rows("reserve_totals", "triangle, reserve", CHAIN_LADDER)) == {
        "motor/paid": RESERVE,
        "motor/incurred": pytest.approx(80.4358, abs=1e-4),
    }
    assert models.rows("future_payments", "distinct triangle") == [("motor/paid",)]
    assert models.rows("reconciliation", "received, used", "where measure = 'rows'") == [(10, 10)]


def test_a_measure_that_falls_is_taken_for_incremental_only_on_request(modelled):
    rows = "origin,age,paid\n2020,12,100\n2020,24,50\n2020,36,10\n2021,12,100\n2021,24,50\n2022,12,100"
    assert "measure_values=incremental" in notes(modelled(triangles=rows), "extract_warnings")
    found = modelled("measure_values=incremental", triangles=rows).rows("reserve_totals", "reserve", CHAIN_LADDER)
    assert found == [(pytest.approx(70),)]


def test_a_lone_diagonal_takes_the_factors_that_are_picked(modelled):
    picked = "triangle,age,factor,reason\nall,12,2,a\nall,24,1.5,b\nall,36,1.1,c"
    models = modelled(triangles=CASES / "layouts/one_diagonal.csv", assumptions={"selected_factors": picked})
    assert models.rows("reserve_totals", "reserve", CHAIN_LADDER) == [(pytest.approx(24 + 170 * 0.65 + 130 * 2.3),)]


@pytest.mark.parametrize(("settings", "first"), [([], "Ax/motor"), (["triangle_columns=line,code"], "motor/1")])
def test_several_columns_name_a_triangle(modelled, settings, first):
    names = ["1,Ax,motor,", "1,Ax,fire,", "2,Bo,motor,"]
    rows = "".join(laid_out(str, lambda year, lag: year + lag, name) for name in names)
    models = modelled(*settings, triangles="code,company,line,origin,development,cumulative\n" + rows)
    reserves = dict(models.rows("reserve_totals", "triangle, reserve", CHAIN_LADDER))
    assert len(reserves) == 3 and reserves[first] == RESERVE


def test_a_triangle_without_amounts_is_not_one_of_zeros(modelled):
    models = modelled(triangles="triangle,origin,age,cumulative\na,2020,12,5\nb,2020,12,")
    assert models.rows("row_fates", "row_number, reason") == [(2, "triangle: has no amount in any cell")]


def test_a_mistyped_origin_rejects_its_triangle(modelled):
    rows = laid_out(lambda year: 2032 if year == 2022 else year, lambda year, lag: 12 * lag + 12)
    found = modelled(triangles="origin,age,cumulative\n" + rows).rows("row_fates", "reason", "where row_number = 10")
    assert "far from the other origins" in found[0][0]


@pytest.mark.parametrize(
    ("sample", "amount"),
    [("raa", "values"), ("quarterly", "paid"), ("usaa", "incurred")],
)
def test_the_samples_of_chainladder_python_get_its_ages(modelled, sample, amount):
    chainladder = pytest.importorskip("chainladder")
    theirs = chainladder.load_sample(sample)[amount]
    path = chainladder.__path__[0] + f"/utils/data/{sample}.csv"
    with open(path) as file:
        models = modelled(triangles=file.read().replace("values", "cumulative"))
    name = "all" if amount == "values" else f"all/{amount}"
    ages = models.rows("triangle_cells", "distinct age", f"where triangle = '{name}' order by age")
    assert [age for (age,) in ages] == theirs.development.tolist()


def test_the_public_paid_and_incurred_triangles_are_read_whole(modelled):
    models = modelled(triangles=shared("data/triangles/paid_and_incurred.csv"))
    assert models.rows("row_fates", "*") == [] and models.rows("triangle_cells", "min(age)") == [(12,)]


def test_the_known_half_years_and_matrix_give_their_reserves(modelled):
    matrix = (CASES / "known/r_matrix.csv").read_text()
    unnamed = matrix
    for number, (age, year) in enumerate(zip((12, 24, 36, 48), range(2020, 2024), strict=True), 1):
        unnamed = unnamed.replace(f"X{age}", f"V{number}").replace(str(year), str(number))
    for triangles, right in ((CASES / "known/half_years.csv", 139.5), (matrix, 202), (unnamed, 202)):
        assert modelled(triangles=triangles).rows("reserve_totals", "reserve", CHAIN_LADDER) == [
            (pytest.approx(right),)
        ]


def test_numbered_halves_and_quarters_are_told_from_months(modelled):
    def part(parts, first=0, spelling="{}-{:02}"):
        """The origins, which `laid_out` gives as years from 2019, as periods of which a year has so many."""
        return lambda year, lag=0: spelling.format(
            2019 + (year - 2019 + first + lag) // parts, (year - 2019 + first + lag) % parts + 1
        )

    def ages(step):
        return lambda year, lag: step * (lag + 1)

    layouts = {
        "halves": (part(2), ages(6), 6),
        "halves from the second": (part(2, 1, "{}/{}"), ages(6), 6),
        "counted halves": (part(2), ages(1), 6),
        "labelled halves": (part(2), part(2), 6),
        "quarters": (part(4), ages(3), 3),
        "counted quarters": (part(4, 2), ages(1), 3),
        "months": (part(12), ages(1), 1),
        "labelled months": (part(12), part(12), 1),
        "counted years": (lambda year: year - 2018, ages(1), 12),
    }
    rows = "".join(laid_out(origin, development, f"{name},") for name, (origin, development, _) in layouts.items())
    models = modelled(triangles="triangle,origin,development,cumulative\n" + rows)
    shapes = "triangle, min(age), datediff('month', min(origin), max(origin)) / 3"
    assert set(models.rows("triangle_cells", shapes, "group by 1")) == {
        (name, each[2], each[2]) for name, each in layouts.items()
    }
    assert models.rows("reserve_totals", "reserve", CHAIN_LADDER) == [(RESERVE,)] * len(layouts)


@pytest.mark.parametrize(
    ("year", "cause"), [(1900, "between 1901 and 2199"), (2200, "between 1901 and 2199"), (1970, "stands far")]
)
def test_an_origin_that_cannot_be_right_is_refused(run, tmp_path, year, cause):
    rows = laid_out(lambda each: year if each == 2019 else each, lambda _, lag: 12 * lag + 12)
    path = write(tmp_path, triangles="origin,age,cumulative\n" + rows) / "triangles.csv"
    assert cause in run("check", "--triangles", path, status=2)
