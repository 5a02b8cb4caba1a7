"""The underwriter's sheet: the `quote` macro as live formulas. A test holds the two to the cent."""

import json

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.presentations.exports import rate_formulas
from ratehouse.presentations.exports.sheets import Sheet
from ratehouse.warehouse import Row, formats
from ratehouse.warehouse.quoting.steps import STEPS

GROUPS, YEARS = 8, 6
FIRST_GROUP, FIRST_YEAR, FIRST_RESULT = 8, 19, 27
STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15, "font_color": "#1f4e79"},
    "heading": {"bold": True, "font_color": "#1f4e79"},
    "header": {"bold": True, "font_color": "white", "bg_color": "#1f4e79", "align": "center"},
    "level": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9", "num_format": "@"},
    "number": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9"},
    "share": {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9", "num_format": "0%"},
    "ratio": {"num_format": "0.0000", "align": "right"},
    "money": {"num_format": "#,##0.00", "align": "right"},
    "total": {"num_format": "#,##0.00", "bold": True, "top": 1},
    "plain": {},
}


class QuotingSheet:
    """Inputs are yellow.

    Working cells sit in hidden columns to the right, and named cells hold the coverage's terms.
    """

    def __init__(self, workbook: Workbook, connection: warehouse.Connection, sheets: dict[str, Sheet]) -> None:
        self.workbook, self.connection, self.sheets = workbook, connection, sheets
        self.page = workbook.add_worksheet("Quote")
        self.styles = {name: workbook.add_format(style) for name, style in STYLES.items()}
        self.factors = list(warehouse.factor_columns(connection))
        self.adjusted = warehouse.list_setting(connection, "factors")
        self.inputs = [xl_col_to_name(number) for number in range(len(self.factors) + 2)]
        self.hidden = max(len(self.factors) + 5, 7)
        self.example = self._example()

    def write(self) -> None:
        terms = self.sheets["Terms"]
        self.page.hide_gridlines(2)
        self.page.set_column(0, 0, 26)
        self.page.set_column(1, self.hidden - 1, 22)
        self.page.set_column(self.hidden, self.hidden + len(self.factors) + 8, options={"hidden": True})
        self.text("A1", f"Quote for {terms.values('tariff_year')[0]}", "title")
        self.text("A2", "Fill in the yellow cells. The rates are on the other sheets.")
        self.text("A4", "Coverage", "heading")
        self.text("B4", self.example["coverage"], "level")
        self.page.data_validation("B4", {"validate": "list", "source": "=" + terms.range("coverage")})
        self._terms()
        self._level_cells()
        self._vehicles()
        self._history()
        self._results()
        self.page.set_landscape()
        self.page.fit_to_pages(1, 1)

    def text(self, cell: str, text: str, style: str = "plain") -> None:
        self.page.write_string(cell, text, self.styles[style])

    def formula(self, cell: str, formula: str, style: str = "plain", shown: object = "") -> None:
        """`shown` is for viewers that do not calculate."""
        self.page.write_formula(cell, "=" + formula, self.styles[style], "" if shown is None else shown)

    def work(self, offset: int) -> str:
        return xl_col_to_name(self.hidden + offset)

    def _example(self) -> Row:
        """One vehicle in the most exposed cell."""
        columns = warehouse.factor_columns(self.connection)
        coverage, *levels = self.connection.execute(
            f"select {', '.join(['coverage', *columns.values()])} from tariff_cells "
            "order by exposure desc, cell_id limit 1"
        ).fetchall()[0]
        line = {"coverage": coverage, "levels": dict(zip(columns, levels, strict=True))}
        has_macro = warehouse.has_macro(self.connection, "quote")
        return (
            warehouse.rows(self.connection, f"from quote({literal(json.dumps(line))})")[0] if has_macro else {}
        ) | line

    def _terms(self) -> None:
        terms, column = self.sheets["Terms"], self.work(0)
        self.formula(f"{column}2", rate_formulas.row_of("$B$4", terms.range("coverage")))
        self.formula(f"{column}1", f"INDEX({terms.range('coverage_number')},${column}$2)")
        self.workbook.define_name("coverage_number", f"=Quote!${column}$1")
        for row, name in enumerate(terms.headers, 50):
            self.formula(f"{column}{row}", f"INDEX({terms.range(name)},${column}$2)")
            self.workbook.define_name(f"term_{name}", f"=Quote!${column}${row}")

    def _level_cells(self) -> None:
        """The drop-down lists have a hidden sheet of their own, which no sorting of the tables can disturb."""
        levels, lists = self.sheets["Levels"], self.workbook.add_worksheet("Lists")
        lists.hide()
        priced = warehouse.priced_factors(self.connection)
        for position, (column, factor) in enumerate(zip(self.inputs, self.factors, strict=False)):
            own = [dict(zip(levels.headers, row, strict=True)) for row in levels.rows if row[0] == factor]
            by_number = {row["level_number"]: row["level"] for row in reversed(own) if row["level"]}
            names = [by_number[number] for number in sorted(by_number)]
            for number, name in enumerate([factor, *names]):
                lists.write_string(number, position, name)
            takes_numbers = any(row["lower_bound"] is not None or row["upper_bound"] is not None for row in own)
            choices = {"validate": "list", "source": f"=Lists!${column}$2:${column}${len(names) + 1}"}
            for row in range(FIRST_GROUP, FIRST_GROUP + GROUPS):
                cell = f"{column}{row}"
                self.page.write_blank(cell, None, self.styles["level"])
                self.page.data_validation(cell, choices | {"show_error": not takes_numbers})
                found = rate_formulas.level_number(cell, own[0]["factor_number"], levels) if factor in priced else "0"
                self.formula(f"{self.work(8 + position)}{row}", f"IF({self.inputs[-2]}{row}=0,0,{found})")
            self.text(f"{column}{FIRST_GROUP}", self.example["levels"][factor], "level")

    def _relativity(self, target: str, numbers: list[str]) -> str:
        return rate_formulas.relativity(target, f"{numbers[0]}:{numbers[-1]}", self.sheets) if numbers else "1"

    def _vehicles(self) -> None:
        count, surcharge = self.inputs[-2:]
        shown = [xl_col_to_name(len(self.inputs) + number) for number in range(3)]
        self.text(f"A{FIRST_GROUP - 2}", "Vehicles to price", "heading")
        for column, name in zip(
            self.inputs + shown,
            [
                *self.factors,
                "vehicles",
                "surcharge",
                "frequency relativity",
                "severity relativity",
                "commercial premium",
            ],
            strict=True,
        ):
            self.text(f"{column}{FIRST_GROUP - 1}", name, "header")
        for row in range(FIRST_GROUP, FIRST_GROUP + GROUPS):
            numbers = [f"{self.work(8 + position)}{row}" for position in range(len(self.factors))]
            self._number(f"{count}{row}", 1 if row == FIRST_GROUP else None)
            self._number(f"{surcharge}{row}", None, "share")

            adjustment = rate_formulas.cell_adjustment(numbers[: len(self.adjusted)], self.sheets["Adjustments"])
            vehicles, frequency, severity = f"{count}{row}", f"{shown[0]}{row}", f"{shown[1]}{row}"
            costed, gross = f"{self.work(3)}{row}", f"{self.work(4)}{row}"
            for cell, formula, style, otherwise in (
                (frequency, f"{self._relativity('frequency', numbers)}*{adjustment}", "ratio", '""'),
                (severity, self._relativity("severity", numbers), "ratio", '""'),
                (f"{self.work(1)}{row}", f"{vehicles}*{frequency}", "plain", 0),
                (f"{self.work(2)}{row}", f"{vehicles}*{frequency}*{severity}", "plain", 0),
                (
                    f"{self.work(6)}{row}",
                    f"{self.work(2)}{row}/{self._relativity('excess', numbers)}/term_excess_relativity",
                    "plain",
                    0,
                ),
                (
                    costed,
                    f"{self.work(2)}{row}*term_base_premium*term_excess_load*term_trend*coefficient*(1+term_safety)+{vehicles}*term_fixed_cost",
                    "plain",
                    0,
                ),
                (gross, f"{costed}/(1-term_variable_cost-term_commission-term_profit)", "plain", 0),
                (f"{self.work(5)}{row}", f"{gross}*(1+{surcharge}{row})", "plain", 0),
                (
                    f"{shown[2]}{row}",
                    f'IF(term_base_premium=0,"",MAX({self.work(5)}{row},{vehicles}*term_minimum_premium))',
                    "money",
                    '""',
                ),
            ):
                self.formula(cell, f"IF({vehicles}=0,{otherwise},{formula})", style)

    def _history(self) -> None:
        terms, development = self.sheets["Terms"], self.sheets["Development"]
        window = warehouse.setting(self.connection, "credibility_years") or 1000
        has_costs = any(each is not None for each in terms.values("severity_k"))
        self.text(f"A{FIRST_YEAR - 2}", "Past years of this fleet, if any", "heading")
        for column, name in zip(
            "ABCD", ["year", "vehicle-years", "claims", "capped cost"][: 3 + has_costs], strict=False
        ):
            self.text(f"{column}{FIRST_YEAR - 1}", name, "header")
        frequency, severity = (
            f"{self._groups(self.work(1))}/{self._groups(self.inputs[-2])}",
            f"{self._groups(self.work(6))}/{self._groups(self.work(1))}",
        )
        for row in range(FIRST_YEAR, FIRST_YEAR + YEARS):
            self._number(f"A{row}", (terms.values("last_year")[0] or 0) - (row - FIRST_YEAR))
            for column in "BCD"[: 2 + has_costs]:
                self._number(f"{column}{row}", None)
            factors, coverages, years = map(development.range, ("count_factor", "coverage_number", "year"))
            late = f"SUMIFS({factors},{coverages},coverage_number,{years},A{row})"
            exposure, expected, weight = (f"{self.work(offset)}{row}" for offset in (1, 2, 3))
            self.formula(exposure, f"IF(A{row}>term_last_year-{window},B{row}/IF({late}=0,1,{late}),0)")
            self.formula(expected, f"IF({exposure}=0,0,{exposure}*term_base_frequency*{frequency})")
            self.formula(weight, f"IF({expected}>0,term_discount^MAX(term_last_year-A{row},0),0)")
            self.formula(
                f"{self.work(4)}{row}",
                f'IF(AND({expected}>0,D{row}<>""),C{row}*term_base_premium/term_base_frequency*{severity},0)',
            )
            self.formula(f"{self.work(5)}{row}", f"IF({self.work(4)}{row}>0,D{row},0)")

    def _results(self) -> None:
        def years(column: str) -> str:
            return f"{column}{FIRST_YEAR}:{column}{FIRST_YEAR + YEARS - 1}"

        expected, observed, z, coefficient, _ = (f"E{FIRST_RESULT + row}" for row in range(1, 6))
        weights, cost_weight, cost = years(self.work(3)), f"SUM({years(self.work(4))})", f"SUM({years(self.work(5))})"
        past_frequency = f"SUM({years(self.work(2))})/SUM({years(self.work(1))})"
        k = f"term_k*IF(term_power=0,1,({past_frequency}/term_pivot_frequency)^term_power)"
        by_count = f"IF({z}=0,1,({z}*{observed}/{expected}+(1-{z})*term_collective)/term_collective)"
        weighed = f"({cost}/term_severity_collective+term_severity_k)/({cost_weight}+term_severity_k)"
        by_cost = f"IF(OR(term_severity_k=0,{cost_weight}=0),1,MAX(0.1,{weighed}))"
        prior = f"term_base_frequency*term_frequency_trend*{self._groups(self.work(1))}/{self._groups(self.inputs[-2])}"
        self.text(f"D{FIRST_RESULT}", "Experience", "header")
        self.text(f"E{FIRST_RESULT}", "", "header")
        for row, (label, column, formula) in enumerate(
            [
                ("claims expected", "expected", f"SUMPRODUCT({weights},{years(self.work(2))})"),
                ("claims observed", "observed", f"SUMPRODUCT({weights},{years('C')})"),
                ("credibility z", "z", f"IF(OR({expected}=0,term_k=0),0,{expected}/({expected}+{k}))"),
                (
                    "coefficient",
                    "coefficient",
                    self._coefficient(f"{by_count}*{by_cost}", expected, observed, cost_weight),
                ),
                ("frequency", "frequency", f'IF({self._groups(self.inputs[-2])}=0,"",{prior}*{coefficient}/{by_cost})'),
            ],
            FIRST_RESULT + 1,
        ):
            self.text(f"D{row}", label)
            self.formula(f"E{row}", formula, "ratio", self.example.get(column))
        self.workbook.define_name("coefficient", f"=Quote!$E${FIRST_RESULT + 4}")

        commercial = self._groups(xl_col_to_name(len(self.inputs) + 2))
        formulas = [
            f"{self._groups(self.inputs[-2])}*term_base_premium",
            f"{self._groups(self.work(2))}*term_base_premium",
            "{}*term_excess_load",
            "{}*term_trend",
            "{}*coefficient",
            "{}*(1+term_safety)",
            *(self._groups(self.work(offset)) for offset in (3, 4, 5)),
            commercial,
            "{}+term_fee",
            "{}+term_tax*" + commercial,
        ]
        self.text(f"A{FIRST_RESULT}", "Premium after each step", "header")
        self.text(f"B{FIRST_RESULT}", "", "header")
        for row, ((step, column), formula) in enumerate(zip(STEPS.items(), formulas, strict=True), FIRST_RESULT + 1):
            self.text(f"A{row}", step.replace("_", " "))
            self.formula(
                f"B{row}",
                f'IF(term_base_premium=0,"no costs",{formula.format(f"B{row - 1}")})',
                "money",
                self.example.get(column),
            )
        self.text(f"A{row + 1}", "Total premium", "total")
        self.formula(f"B{row + 1}", f"B{row}", "total", self.example.get("total_premium"))
        self.workbook.define_name("total_premium", f"=Quote!$B${row + 1}")

    def _coefficient(self, own: str, expected: str, observed: str, cost_weight: str) -> str:
        """An older warehouse's `quote` rebalances a newcomer too, and its workbook does as that does."""
        is_current = formats.checks_its_prices(self.connection)
        has_counts = f'AND({expected}>0,term_credibility_method<>"none")'
        cap = f"IF(AND({has_counts},{observed}=0),1,term_coefficient_cap)" if is_current else "term_coefficient_cap"
        bounded = f"MIN(MAX(term_balance*{own},term_coefficient_floor),IF(term_coefficient_cap=0,1E+99,{cap}))"
        return f"IF(OR({has_counts},AND(term_severity_k>0,{cost_weight}>0)),{bounded},1)" if is_current else bounded

    def _groups(self, column: str) -> str:
        return f"SUM({column}{FIRST_GROUP}:{column}{FIRST_GROUP + GROUPS - 1})"

    def _number(self, cell: str, value: float | None, style: str = "number") -> None:
        self.page.write(cell, value, self.styles[style])
        self.page.data_validation(cell, {"validate": "decimal", "criteria": ">=", "value": 0})
