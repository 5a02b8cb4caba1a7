"""The query that prices a table of prospects, with a row for each contract and coverage."""

from collections.abc import Callable

from ratehouse.books.macros import macro
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.presentations.exports.sql.dialects import Dialect, exact
from ratehouse.presentations.exports.sql.steps import Steps
from ratehouse.presentations.exports.sql.tables import MARK, TERMS, input_columns, joints, joints_of
from ratehouse.presentations.exports.sql.values import Values, quoting
from ratehouse.warehouse.formulas import needed
from ratehouse.warehouse.tariff_files.layout import TESTED, TOLERANCE
from ratehouse.warehouse.tariff_files.pricer import AMOUNTS, EXPERIENCE, HELD, LONE_PAST, MIXED, Pricer
from ratehouse.warehouse.tariff_files.slots import PARTS

# SQLite joins at most 64 tables at once.
MOST_JOINS = 30
CONTRACT = "contract_id, own_row, coverage"
Tables = Callable[[str], str]


def views(pricer: Pricer, dialect: Dialect, prospects: str, tables: Tables) -> dict[str, str]:
    found = _prospect_prices(pricer, dialect, prospects, tables) | _failed_test_quotes(pricer, dialect, tables)
    if (longest := max(map(len, found.values()))) > dialect.longest_view:
        raise BadInput(
            f"--dialect {dialect.name}: its views have at most {dialect.longest_view:,} characters, and this "
            f"tariff needs {longest:,}. Build it with fewer factors that are numbers."
        )
    return found


def _prospect_prices(pricer: Pricer, dialect: Dialect, prospects: str, tables: Tables) -> dict[str, str]:
    names = input_columns(pricer)
    required = {group[0] for group in pricer.columns.required if len(group) == 1}
    optional = [name for name in dict.fromkeys([*names, "vehicle_count"]) if name not in required]

    def text(name: str) -> str:
        return dialect.text.replace("{0}", dialect.owner + dialect.identifier(name))

    # A file of prospects may have the policies' name for the vehicles.
    texts = {name: text(name) for name in names}
    if "vehicles" in pricer.columns.fields and "vehicle_count" not in names:
        texts["vehicles"] = f"COALESCE({text('vehicles')}, {text('vehicle_count')})"
    first = dialect.prospects.format(
        texts=", ".join(f"{each} AS given_{n}" for n, each in enumerate(texts.values())),
        nulls=", ".join(f"{dialect.null} AS {dialect.identifier(name)}" for name in optional),
        table=prospects,
    )
    return _priced(pricer, dialect, first).views("prospect_prices", tables)


def _failed_test_quotes(pricer: Pricer, dialect: Dialect, tables: Tables) -> dict[str, str]:
    texts = ", ".join(f"as_text(substring(given_{n}, 2, 4000)) as given_{n}" for n in range(len(input_columns(pricer))))
    steps = _priced(pricer, dialect, f"{dialect.sql(f'select {texts}')} FROM {tables('test_prospects')}")
    agrees = " and ".join(
        f"(abs(p.{name} - t.{name}) <= {exact(TOLERANCE)} * abs(t.{name}) or coalesce(p.{name}, t.{name}) is null)"
        for name in TESTED
    )
    steps.select(
        [
            "coalesce(p.contract_id, substring(t.test_quote, 2, 4000)) as test_quote",
            "coalesce(p.coverage, substring(t.coverage, 2, 4000)) as coverage",
            *(f"p.{name}, t.{name} as right_{name}" for name in TESTED),
            "p.reason",
        ],
        f"right join table_test_prices as t on t.test_quote = '{MARK}' || p.contract_id "
        f"and t.coverage = '{MARK}' || p.coverage "
        f"where if(p.coverage is not null and t.is_refused = if(p.coefficient is null, 1, 0) and {agrees}, 1, 0) = 0",
    )
    return steps.views("failed_test_quotes", tables)


def _priced(pricer: Pricer, dialect: Dialect, first: str) -> Steps:
    steps = Steps(dialect, first)
    steps.let("first_row", f"row_number() over ({dialect.any_order})")
    values = Values(steps, pricer)
    faults = list(values.faults())
    fields = {name: values.field(name) for name in ("vehicles", "year", "exposure", "claim_count", "claim_amount")}
    asked, surcharge = values.field("coverage"), values.surcharge()
    given = [values.value(name) for name in pricer.columns.factors]
    texts = [steps.let(f"level_text_{n}", f"coalesce({each}, 'unknown')") for n, each in enumerate(given)]
    steps.let("is_past", f"if({fields['year']} is null, 0, 1)")
    has_levels = "".join(f" or {values.texts[name]} is not null" for name in pricer.columns.names)
    steps.let("has_levels", f"if({fields['year']} is null{has_levels}, 1, 0)")
    _add_slots(steps, pricer, texts)
    steps.join(
        {"coverage": f"coalesce(substring(c.coverage, 2, 4000), {asked})", "coverage_number": "c.coverage_number"}
        | {name: f"c.{name}" for name in ["base_excess", *(f"term_{each}" for each in TERMS)]},
        [f"left join table_coverages as c on c.asked = '{MARK}' || coalesce({asked}, '')"],
    )
    relativities = _add_relativities(steps, pricer)
    mixed = {
        "year": f"is_past = 0 and coalesce({fields['exposure']}, {fields['claim_count']}) is not null",
        "exposure": f"is_past = 1 and {fields['exposure']} is null",
        "vehicles": f"is_past = 1 and {fields['vehicles']} is not null",
    } | ({"coverage": f"is_past = 1 and {asked} is null"} if len(pricer.coverages) > 1 else {})
    faults += [(when, literal(f"{name}: {MIXED[name]}")) for name, when in mixed.items()]
    faults += [
        ("coverage_number is null", quoting("coverage", "coverage", "has no tariff")),
        ("term_rate_level is null", quoting("coverage", "coverage", HELD)),
        *(
            (f"has_levels = 1 and found_{n} is null", quoting(name, texts[n], "is not a known level"))
            for n, name in enumerate(pricer.columns.factors)
        ),
    ]
    steps.let("fault", f"case {' '.join(f'when {when} then {reason}' for when, reason in faults)} end")
    contract = values.field("contract_id")
    # A row at fault takes part in no sum, so that its numbers can stop no query.
    steps.select(
        [
            f"{contract} as contract_id, if({contract} is null, first_row, 0) as own_row, first_row, coverage",
            f"p.coverage_number, fault, is_past, has_levels, {values.field('class')} as class_name",
            f"if(is_past = 0, coalesce({fields['vehicles']}, 1e0), 0e0) as vehicles, {surcharge} as surcharge",
            # BigQuery partitions by no float.
            f"cast(if(fault is null, {fields['year']}, null) as bigint) as past_year",
            f"if(fault is null, {fields['exposure']}, null) as exposure",
            f"coalesce({fields['claim_count']}, 0e0) as claim_count, {fields['claim_amount']} as claim_amount",
            f"if({fields['claim_amount']} is null, 0, 1) as has_amount, coalesce(l.count_factor, 1e0) as count_factor",
            *(f"{formula} as {part}_relativity" for part, formula in relativities.items()),
            *(f"term_{name}" for name in TERMS),
        ],
        "left join table_late_reports as l "
        f"on l.coverage_number = p.coverage_number and l.past_year = {fields['year']}",
    )
    _add_experience(steps)
    _add_prices(steps, pricer)
    return steps


def _add_slots(steps: Steps, pricer: Pricer, texts: list[str]) -> None:
    """A name comes first, then a range, and then a code."""
    factors = list(enumerate(pricer.slots.factors))
    for n, factor in factors:
        steps.let(f"stem_{n}", f"length(rtrim(replace({texts[n]}, '0', ' ')))")
        if factor.by_range:
            steps.let(f"level_number_{n}", f"as_number({texts[n]})")
    for n, _ in factors:
        text, stem = texts[n], f"stem_{n}"
        has_zeros = f"{stem} > 1 and {stem} < length({text}) and substring({text}, {stem}, 1) = '.'"
        code = f"when lower({text}) in ('true', 'false') then lower({text})"
        steps.let(f"code_{n}", f"case {code} when {has_zeros} then substring({text}, 1, {stem} - 1) else {text} end")
    for start in range(0, len(factors), MOST_JOINS // 2):
        slots, joins = {}, []
        for n, factor in factors[start : start + MOST_JOINS // 2]:
            for is_code, (own, text) in enumerate([(f"named_{n}", texts[n]), (f"coded_{n}", f"code_{n}")]):
                match = (
                    f"{own}.factor_number = {n} and {own}.is_code = {is_code} and {own}.spelling = '{MARK}' || {text}"
                )
                joins.append(f"left join table_levels as {own} on {match}")
            number, ends = f"level_number_{n}", [*factor.thresholds, 1e15]
            ranges = " ".join(
                f"when {number} < {exact(end)} then {'null' if slot is None else slot}"
                for end, slot in zip(ends, factor.by_range, strict=False)
            )
            ranged = f"case when {number} <= -1e15 then null {ranges} end, " * bool(ranges)
            slots[f"slot_{n}"] = f"coalesce(named_{n}.slot, {ranged}coded_{n}.slot, -1)"
        steps.join(slots, joins)


def _add_relativities(steps: Steps, pricer: Pricer) -> dict[str, str]:
    """Returns the formula of each part."""
    products = dict.fromkeys(PARTS, "1e0") | {"capped": "1e0 / base_excess"}
    rows = [
        (
            "slots",
            f"factor_number = {n} and {{0}}.slot = slot_{n}",
            {f"found_{n}": "slot"} | {f"key_{n}_{k}": f"key_{k}" for k in range(len(joints_of(pricer, n)))},
        )
        for n in range(len(pricer.slots.factors))
    ]
    pairs: list[tuple[str, str, dict[str, str]]] = []
    for number, factors in enumerate(joints(pricer)):
        entry = " + ".join(f"key_{n}_{joints_of(pricer, n).index(factors)}" for n in factors)
        pairs.append(("pairs", f"pair_number = {number} and {{0}}.entry = {entry}", {}))
    chunks = [each[start : start + MOST_JOINS] for each in (rows, pairs) for start in range(0, len(each), MOST_JOINS)]
    for turn, chunk in enumerate(chunks):
        columns, joins = dict[str, str](), []
        for place, (table, match, taken) in enumerate(chunk):
            own = f"r{place}"
            joins.append(f"left join table_{table} as {own} on {own}.coverage_number = p.coverage_number")
            joins.append(f"and {own}.{match.format(own)}")
            columns |= {name: f"{own}.{column}" for name, column in taken.items()}
        for part in PARTS:
            found = (f"coalesce(r{place}.{part}, 1e0)" for place in range(len(chunk)))
            columns[f"{part}_{turn}"], products[part] = " * ".join([products[part], *found]), f"{part}_{turn}"
        steps.join(columns, joins)
    return products


def _add_experience(steps: Steps) -> None:
    """With windows, each row gets the sums of its year and of its contract."""
    contract, year = f"over (partition by {CONTRACT})", f"partition by {CONTRACT}, past_year"
    count = "vehicles * frequency_relativity"
    steps.let("fleet_frequency", f"sum({count}) {contract} / nullif(sum(vehicles) {contract}, 0)")
    steps.let("fleet_capped", f"sum({count} * capped_relativity) {contract} / nullif(sum({count}) {contract}, 0)")
    steps.let("fleet_class", f"min(if(is_past = 0, class_name, null)) {contract}")
    for part in ("frequency", "capped"):
        steps.let(f"past_{part}", f"if(has_levels = 1, {part}_relativity, fleet_{part})")
    past, yearly = macro("past_formulas")(), macro("year_formulas")()
    steps.formulas(past, year="past_year", frequency_relativity="past_frequency", capped_relativity="past_capped")
    of_year = {name: f"year_{name}" for name in ["claim_count", "claim_amount", *past]}
    # The last is first, so that all of them fall into one step.
    for name in reversed(of_year):
        steps.let(of_year[name], f"sum({name}) over ({year})")
    steps.let("place_in_year", f"row_number() over ({year} order by first_row nulls first)")
    own = {name: f"own_{name}" for name in yearly}
    steps.formulas(yearly, year="past_year", **of_year, **own)
    for name in reversed(own):
        steps.let(
            name, f"coalesce(sum(if(past_year is not null and place_in_year = 1, {own[name]}, 0e0)) {contract}, 0e0)"
        )
    match = f"c.coverage_number = p.coverage_number and c.class_name = '{MARK}' || fleet_class"
    steps.join({"complement": "coalesce(c.estimate, term_collective)"}, [f"left join table_classes as c on {match}"])
    steps.formulas(needed(macro("experience_formulas")(), EXPERIENCE))


def _add_prices(steps: Steps, pricer: Pricer) -> None:
    steps.formulas(needed(macro("coefficient_formulas")() | macro("vehicle_formulas")(), ["prior_frequency", *AMOUNTS]))

    def of_vehicles(aggregate: str, column: str) -> str:
        return f"case when min(fault) is null then {aggregate}(case when is_past = 0 then {column} end) end"

    average = f"{of_vehicles('sum', 'p.vehicles * p.prior_frequency')} / nullif(sum(p.vehicles), 0)"
    steps.select(
        [
            f"{CONTRACT}, min(p.first_row) as first_row, {of_vehicles('sum', 'p.vehicles')} as vehicles",
            f"coalesce({average}, {of_vehicles('avg', 'p.prior_frequency')}) as prior_frequency",
            *(f"{of_vehicles('min', f'p.{name}')} as {name}" for name in ("coefficient", "severity_coefficient")),
            *(f"{of_vehicles('sum', f'p.{name}')} as {name}" for name in AMOUNTS),
            "min(p.term_tax) as term_tax, min(p.term_fee) as term_fee",
            f"coalesce(min(fault), case when min(is_past) = 1 then {literal(f'year: {LONE_PAST}')} end) as fault",
        ],
        f"group by {CONTRACT}",
    )
    steps.formulas(needed(macro("contract_formulas")(), ["total_premium"]))
    bill = "over (partition by contract_id, own_row)"
    steps.select(
        [
            "contract_id, coverage, vehicles, prior_frequency, coefficient",
            "prior_frequency * coefficient / severity_coefficient as frequency",
            "pure_premium, commercial_premium, total_premium, selected_premium",
            f"case when count(total_premium) {bill} = count(*) {bill} then sum(total_premium) {bill} end "
            "as bill_premium",
            "coalesce(fault, case when total_premium is null then 'coverage: has no costs of claims' end) as reason",
            f"first_row, {literal(pricer.document['hash'])} as tariff_hash",
        ]
    )
