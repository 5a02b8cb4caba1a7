"""The underwriter's sheet: the tariff's own formulas, laid out in cells."""

import json
from collections.abc import Callable, Mapping

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.intake.layout import header_key
from ratehouse.presentations.exports import derived_formulas, rate_formulas
from ratehouse.presentations.exports.sheets import Sheet
from ratehouse.warehouse import Row, formats
from ratehouse.warehouse.tariff import Tariff

GROUPS, YEARS, FIRST_GROUP = 8, 6, 8
SHOWN = ("frequency_relativity", "severity_relativity", "commercial_premium")
PAST = {"year": "year", "exposure": "vehicle-years", "claim_count": "claims", "claim_amount": "capped cost"}
EXPERIENCE = {
    "expected": "claims expected",
    "observed": "claims observed",
    "z": "credibility z",
    "coefficient": "coefficient",
    "frequency": "frequency",
}
STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15, "font_color": "#1f4e79"},
    "heading": {"bold": True, "font_color": "#1f4e79"},
    "header": {"bold": True, "font_color": "white", "bg_color": "#1f4e79", "align": "center"},
    "level": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9", "num_format": "@"},
    "number": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9"},
    "share": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9", "num_format": "0%"},
    "date": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9", "num_format": "yyyy-mm-dd"},
    "ratio": {"num_format": "0.0000", "align": "right"},
    "money": {"num_format": "#,##0.00", "align": "right"},
    "total": {"num_format": "#,##0.00", "bold": True, "top": 1},
    "plain": {},
}


class QuotingSheet:
    """Inputs are yellow. Each name of a formula has a hidden column, with a cell in the rows that it applies to."""

    def __init__(self, workbook: Workbook, tariff: Tariff, sheets: dict[str, Sheet]) -> None:
        self.workbook, self.tariff, self.connection, self.sheets = workbook, tariff, tariff.connection, sheets
        self.page = workbook.add_worksheet("Quote")
        self.styles = {name: workbook.add_format(style) for name, style in STYLES.items()}
        self.factors = list(warehouse.factor_columns(self.connection))
        # Last come the columns that only a surcharge or a derived factor needs.
        self.quoted = tariff.macro("quoted_columns")()
        rules = tariff.macro("derivations_of")(tariff.macro("assumption_rows")("derived_factors"))
        self.made_of = tariff.macro("derivation_columns")(rules, tariff.macro("priced_columns")())
        values = [f"value_{number}" for number in range(len(self.quoted))]
        names = [*values[: len(self.factors)], "vehicles", "given_surcharge", *SHOWN, *values[len(self.factors) :]]
        self.columns = {name: number for number, name in enumerate(names)}
        self.shown = max(len(names), 7)
        self.groups = range(FIRST_GROUP, FIRST_GROUP + GROUPS)
        self.years = range(self.groups.stop + 3, self.groups.stop + 3 + YEARS)
        self.results = self.years.stop + 2
        self.example = self._example()
        self.levels: dict[str, list[Row]] = {}
        for row in sheets["Levels"].rows:
            self.levels.setdefault(row[0], []).append(dict(zip(sheets["Levels"].headers, row, strict=True)))

    def write(self) -> None:
        terms = self.sheets["Terms"]
        self._text("A1", f"Quote for {terms.values('tariff_year')[0]}", "title")
        self._text("A2", "Fill in the yellow cells. The rates are on the other sheets.")
        self._text("A4", "Coverage", "heading")
        self._text("B4", self.example["coverage"], "level")
        self.page.data_validation("B4", {"validate": "list", "source": "=" + terms.range("coverage")})
        self._terms()
        self._effective_date()
        self._inputs()
        for row in self.groups:
            self._group(row)
        self._history()
        self._results()
        self.page.hide_gridlines(2)
        self.page.set_column(0, 0, 26)
        self.page.set_column(1, self.shown - 1, 22)
        self.page.set_column(self.shown, max(self.columns.values()), options={"hidden": True})
        self.page.set_landscape()
        self.page.fit_to_pages(1, 1)

    def _example(self) -> Row:
        """One vehicle in the most exposed cell."""
        columns = warehouse.factor_columns(self.connection)
        is_held = "coverage in (select coverage from tariff_part_terms where rate_level is null)"
        held, coverage, *levels = self.connection.execute(
            f"select {', '.join([is_held, 'coverage', *columns.values()])} from tariff_cells "
            "order by 1, exposure desc, cell_id limit 1"
        ).fetchall()[0]
        line = {"coverage": coverage, "levels": dict(zip(columns, levels, strict=True))}
        if held or not warehouse.has_macro(self.connection, "quote"):
            return line
        return warehouse.rows(self.connection, f"from quote({literal(json.dumps(line))})")[0] | line

    def _terms(self) -> None:
        """Named cells hold the coverage's terms."""
        terms, position = self.sheets["Terms"], self._cell("term", 1)
        self._formula(position, rate_formulas.row_of("$B$4", terms.range("coverage")))
        for row, name in enumerate(terms.headers, 2):
            value = f"INDEX({terms.range(name)},{position})"
            self._formula(cell := self._cell("term", row), f'IF({value}="",-1,{value})')
            self._name(name if name == "coverage_number" else f"term_{name}", cell)

    def _effective_date(self) -> None:
        if any((each["rule"] or {}).get("function") == "years_since" for each in self.made_of.values()):
            self._text("D4", "Effective date", "heading")
            self.page.write_datetime("E4", self.sheets["Terms"].values("effective_date")[0], self.styles["date"])

    def _derived(self, row: int) -> None:
        """The cell of a derived factor holds its formula, until someone types over it."""
        numbers = {header_key(name): number for number, name in enumerate(self.quoted)}
        for key, column in ((key, column) for key, column in self.made_of.items() if column["rule"]):
            texts, parsed = (
                [self._cell(f"{kind}_{numbers[header_key(name)]}", row) for name in column["rule"]["inputs"]]
                for kind in ("value", "number")
            )
            example = self.example["levels"].get(column["name"], "") if row == FIRST_GROUP else ""
            is_priced = column["name"] in self.factors and not example
            otherwise = f'IF({self._cell("vehicles", row)}=0,"","unknown")' if is_priced else _in_quotes(example)
            formula = derived_formulas.derived(column["rule"], texts, parsed, "$E$4", otherwise)
            self._formula(self._cell(f"value_{numbers[key]}", row), formula, "number", example)

    def _inputs(self) -> None:
        """The drop-down lists have a hidden sheet of their own, which no sorting of the tables can disturb."""
        self._text(f"A{FIRST_GROUP - 2}", "Vehicles to price", "heading")
        titles = {f"value_{number}": name for number, name in enumerate(self.quoted)} | {"vehicles": "vehicles"}
        for name, title in (
            titles | {"given_surcharge": "surcharge"} | {n: n.replace("_", " ") for n in SHOWN}
        ).items():
            self._text(self._cell(name, FIRST_GROUP - 1), title, "header")
        lists = self.workbook.add_worksheet("Lists")
        lists.hide()
        for position, factor in enumerate(self.factors):
            own = self.levels[factor]
            by_number = {row["level_number"]: row["level"] for row in reversed(own) if row["level"]}
            for number, name in enumerate([factor, *(by_number[number] for number in sorted(by_number))]):
                lists.write_string(number, position, name)
            takes_numbers = any(row["lower_bound"] is not None or row["upper_bound"] is not None for row in own)
            column = xl_col_to_name(position)
            choices = {"validate": "list", "source": f"=Lists!${column}$2:${column}${len(by_number) + 1}"}
            for row in self.groups:
                self.page.write_blank(f"{column}{row}", None, self.styles["level"])
                self.page.data_validation(f"{column}{row}", choices | {"show_error": not takes_numbers})
            self._text(f"{column}{FIRST_GROUP}", self.example["levels"][factor], "level")
        priced = self.tariff.macro("priced_columns")()
        for row in self.groups:
            self._number(self._cell("vehicles", row), 1 if row == FIRST_GROUP else None)
            self._number(self._cell("given_surcharge", row), None, "share")
            for number in range(len(self.factors), len(self.quoted)):
                style = "level" if self._kind(number) == "text" and self.quoted[number] not in priced else "number"
                self.page.write_blank(self._cell(f"value_{number}", row), None, self.styles[style])
            self._derived(row)

    def _kind(self, number: int) -> str:
        return self.made_of[header_key(self.quoted[number])]["kind"]

    def _group(self, row: int) -> None:
        """A row without vehicles is left empty."""
        vehicles = self._cell("vehicles", row)

        def write(name: str, formula: str) -> None:
            style = "plain" if name not in SHOWN else "money" if name == "commercial_premium" else "ratio"
            is_empty = (
                f"OR({vehicles}=0,term_base_premium<=0,term_rate_level<0)" if style == "money" else f"{vehicles}=0"
            )
            self._formula(self._cell(name, row), f'IF({is_empty},"",{formula})', style)

        for number in range(len(self.quoted)):
            write(f"number_{number}", derived_formulas.read_as(self._kind(number), self._cell(f"value_{number}", row)))
        for number, factor in enumerate(self.factors):
            value, parsed = self._cell(f"value_{number}", row), self._cell(f"number_{number}", row)
            own = self.levels[factor]
            write(
                f"found_{number}",
                rate_formulas.level_number(value, parsed, own[0]["factor_number"], self.sheets["Levels"]),
            )
        for number, factor in enumerate(self.factors):
            numbers = [level["level_number"] for level in self.levels[factor]]
            is_rated, found = (
                rate_formulas.is_rated(numbers, self.sheets["Relativities"]),
                self._cell(f"found_{number}", row),
            )
            write(f"level_{number}", f"IF({found}>0,{found},IF({is_rated},NA(),0))")

        levels = [self._cell(f"level_{number}", row) for number in range(len(self.factors))]
        frequency, severity, excess = (
            rate_formulas.relativity(target, f"{levels[0]}:{levels[-1]}", self.sheets) if levels else "1"
            for target in ("frequency", "severity", "excess")
        )
        adjusted = levels[: len(warehouse.list_setting(self.connection, "factors"))]
        write(
            "frequency_relativity", f"{frequency}*{rate_formulas.cell_adjustment(adjusted, self.sheets['Adjustments'])}"
        )
        write("severity_relativity", severity)
        write("edit_relativity", self._edits(row, levels, write) if self.sheets["Edits"].rows else "1")
        write("excess_relativity", f"{excess}*term_excess_relativity")

        surcharge = self.tariff.macro("largest_surcharge")(
            "given_surcharge", caller=lambda column: f"number_{self.quoted.index(column)}"
        )
        formulas = {"surcharge": surcharge} | self.tariff.formulas("vehicle")
        formulas |= {"weight": "vehicles * frequency_relativity", "claims": "vehicles * prior_frequency"}
        formulas |= {"capped_weight": "weight * severity_relativity / excess_relativity"}
        cells = self._cells(formulas, row) | {
            name: self._cell(name, self.results) for name in ("coefficient", "selected_coefficient")
        }
        for name, formula in formulas.items():
            write(name, rate_formulas.translated(formula, cells))

    def _edits(self, row: int, levels: list[str], write: Callable[[str, str], None]) -> str:
        spots = [self._cell(f"spot_{number}", row) for number in range(len(levels))]
        for number, level in enumerate(levels):
            write(
                f"spot_{number}", rate_formulas.spot(self._cell(f"number_{number}", row), level, self.sheets["Steps"])
            )
        ranges = (f"{cells[0]}:{cells[-1]}" for cells in (levels, spots))
        return rate_formulas.edit_relativity(next(ranges), next(ranges), self.sheets["Edits"])

    def _history(self) -> None:
        """Each year takes the average of the fleet."""
        terms, development = self.sheets["Terms"], self.sheets["Development"]
        factors, coverages, years = map(development.range, ("count_factor", "coverage_number", "year"))
        columns = dict(zip(PAST, "ABCD", strict=True))
        asked = list(PAST)[: 3 + any(terms.values("rates_costs"))]
        self._text(f"A{self.years[0] - 2}", "Past years of this fleet, if any", "heading")
        for name in asked:
            self._text(f"{columns[name]}{self.years[0] - 1}", PAST[name], "header")
        vehicles, weight, capped = (self._sum(name, self.groups) for name in ("vehicles", "weight", "capped_weight"))
        formulas = self.tariff.formulas("past") | self.tariff.formulas("year")
        for back, row in enumerate(self.years):
            for name in asked:
                self._number(f"{columns[name]}{row}", terms.values("last_year")[0] - back if name == "year" else None)
            late = f"SUMIFS({factors},{coverages},coverage_number,{years},A{row})"
            cells = self._cells(formulas, row) | {name: f"{column}{row}" for name, column in columns.items()}
            cells |= {
                "count_factor": f"IF({late}=0,1,{late})",
                "has_amount": f'D{row}<>""',
                "frequency_relativity": f"IF({vehicles}=0,0,{weight}/{vehicles})",
                "capped_relativity": f"IF({vehicles}=0,0,{capped}/{weight})",
            }
            for name, formula in formulas.items():
                self._formula(cells[name], rate_formulas.translated(formula, cells))

    def _results(self) -> None:
        top, steps = self.results, self.tariff.macro("premium_steps")(formats.is_selected(self.connection))
        formulas = self.tariff.formulas("experience") | self.tariff.formulas("coefficient")
        formulas |= self.tariff.formulas("contract")
        formulas["frequency"] = "if(vehicles > 0, claims / vehicles * coefficient / severity_coefficient, 0)"
        cells = self._cells(formulas, top) | {"complement": "term_collective"}
        cells |= {name: self._sum(name, self.years) for name in self.tariff.formulas("year")}
        cells |= {
            name: self._sum(name, self.groups) for name in [*self.tariff.formulas("vehicle"), "vehicles", "claims"]
        }
        for name, formula in formulas.items():
            self._formula(cells[name], rate_formulas.translated(formula, cells))

        for column, title in zip("ABDE", ["Premium after each step", "", "Experience", ""], strict=True):
            self._text(f"{column}{top}", title, "header")
        for row, (name, label) in enumerate(EXPERIENCE.items(), top + 1):
            self._text(f"D{row}", label)
            self._formula(f"E{row}", cells[name], "ratio", self.example.get(name))
            if name == "coefficient":
                self._name(name, f"E{row}")
        lines = [(step.replace("_", " "), name, "plain", "money") for step, name in steps.items()]
        lines.append(("Total premium", "total_premium", "total", "total"))
        for row, (label, name, label_style, style) in enumerate(lines, top + 1):
            self._text(f"A{row}", label, label_style)
            formula = f'IF(term_base_premium<=0,"no costs",IF(term_rate_level<0,"held",{cells[name]}))'
            self._formula(f"B{row}", formula, style, self.example.get(name))
        self._name("total_premium", f"B{row}")

    def _cell(self, name: str, row: int) -> str:
        column = self.columns.setdefault(name, max(self.shown - 1, *self.columns.values()) + 1)
        return f"{xl_col_to_name(column)}{row}"

    def _cells(self, formulas: Mapping[str, str], row: int) -> dict[str, str]:
        return {name: self._cell(name, row) for name in [*self.columns, *formulas]}

    def _sum(self, name: str, rows: range) -> str:
        return f"SUM({self._cell(name, rows[0])}:{self._cell(name, rows[-1])})"

    def _name(self, name: str, cell: str) -> None:
        column = cell.rstrip("0123456789")
        self.workbook.define_name(name, f"=Quote!${column}${cell.removeprefix(column)}")

    def _text(self, cell: str, text: str, style: str = "plain") -> None:
        self.page.write_string(cell, text, self.styles[style])

    def _formula(self, cell: str, formula: str, style: str = "plain", shown: object = "") -> None:
        """`shown` is for viewers that do not calculate."""
        self.page.write_formula(cell, "=" + formula, self.styles[style], "" if shown is None else shown)

    def _number(self, cell: str, value: float | None, style: str = "number") -> None:
        self.page.write(cell, value, self.styles[style])
        self.page.data_validation(cell, {"validate": "decimal", "criteria": ">=", "value": 0})


def _in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
