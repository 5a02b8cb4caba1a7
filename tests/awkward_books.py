"""Made-up and simulated books that each put many cases into one build."""

import csv

import numpy as np

from tests.books import CASES, ratehouse, write

ODD_LEVELS = ["<script>alert(1)</script>", "=1+1", 'O\'Brien "&" {{ 1/0 }}; drop table x; --', "Côte d'Azur*", "007"]
ODD_COVERAGE = "{% raw %} l'été"
ODD_FACTOR = 'a "b" {{ c }}; é\x7f/~'

# Thyrion (1960) and Lemaire (1985): policies by number of claims in a year.
THYRION = [7840, 1317, 239, 42, 14, 4, 4, 1]
LEMAIRE = [96978, 9240, 704, 43, 9]
# Guinet (2023): incremental cost by year of occurrence.
GUINET = {
    2017: [36418829, 8073018, 217789, 17049, 11649],
    2018: [39337043, 7901648, 235672, 27562],
    2019: [41784323, 8843306, 262573],
    2020: [31832933, 5951031],
    2021: [37853850],
}
# Hachemeister (1975), as in actuar: average claim and number of claims, by state and quarter.
HACHEMEISTER_RATIOS = [
    [1738, 1642, 1794, 2051, 2079, 2234, 2032, 2035, 2115, 2262, 2267, 2517],
    [1364, 1408, 1597, 1444, 1342, 1675, 1470, 1448, 1464, 1831, 1612, 1471],
    [1759, 1685, 1479, 1763, 1674, 2103, 1502, 1622, 1828, 2155, 2233, 2059],
    [1223, 1146, 1010, 1257, 1426, 1532, 1953, 1123, 1343, 1243, 1762, 1306],
    [1456, 1499, 1609, 1741, 1482, 1572, 1606, 1735, 1607, 1573, 1613, 1690],
]
HACHEMEISTER_WEIGHTS = [
    [7861, 9251, 8706, 8575, 7917, 8263, 9456, 8003, 7365, 7832, 7849, 9077],
    [1622, 1742, 1523, 1515, 1622, 1602, 1964, 1515, 1527, 1748, 1654, 1861],
    [1147, 1357, 1329, 1204, 998, 1077, 1277, 1218, 896, 1003, 1108, 1121],
    [407, 396, 348, 341, 315, 328, 352, 331, 287, 384, 321, 342],
    [2902, 3172, 3046, 3068, 2693, 2910, 3275, 2697, 2663, 3017, 3242, 3425],
]


def write_rows(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def published(folder):
    """Published data, a coverage each, and every made-up triangle."""
    rows = [(f"T{n}", "thyrion", 2012, 1, count, "all") for n, count in enumerate(np.repeat(range(8), THYRION))]
    rows += [
        (
            f"state {state + 1}",
            "hachemeister",
            2001 + period,
            weight,
            weight * HACHEMEISTER_RATIOS[state][period],
            "ABABB"[state],
        )
        for state, weights in enumerate(HACHEMEISTER_WEIGHTS)
        for period, weight in enumerate(weights)
    ]
    rows += [("clean", "drivers", year, 1, 0, "all") for year in range(1999, 2013)]
    rows += [("crash", "drivers", year, 1, 2 * (year == 2011), "all") for year in range(2010, 2013)]
    policies = write_rows(
        folder / "policies.csv", ["contract_id", "coverage", "year", "exposure", "claim_count", "region"], rows
    )
    cells = [(*line.split(","), "") for line in (CASES / "triangles.csv").read_text().splitlines()[1:]]
    cells += [("guinet", year, 12 * age, "", value) for year, row in GUINET.items() for age, value in enumerate(row, 1)]
    cells += [
        ("sparse", *cell)
        for cell in [
            (2020, 12, "", 100),
            (2020, 36, "", 10),
            (2021, 12, "", 50),
            (2021, 24, "", 30),
            (2022, 12, "", 10),
        ]
    ]
    cells += [
        ("irregular", *cell, "")
        for cell in [
            ("2023-01", 1, 10),
            ("2023-01", 3, 30),
            ("2023-01", 6, 45),
            ("2023-04", 1, 20),
            ("2023-04", 3, 60),
            ("2023-06", 1, 10),
        ]
    ]
    cells += [("twice", 2020, 12, 1, ""), ("twice", 2020, 12, 2, ""), ("twice", 2021, 12, 2, "")]
    cells += [("mixed", 2020, 12, 1, ""), ("mixed", "2021Q1", 3, 1, "")]
    cells += [
        ("chosen", year, age, value, "")
        for year, row in {2020: [100, 200, 220], 2021: [100, 900], 2022: [50]}.items()
        for age, value in zip((12, 24, 36), row, strict=False)
    ]
    triangles = write_rows(folder / "triangles.csv", ["triangle", "origin", "age", "cumulative", "incremental"], cells)
    assumptions = write(
        folder / "assumptions",
        development_choices="triangle,tail_factor\nchosen,1.05",
        excluded_link_ratios="triangle,origin,age,reason\nchosen,2021,12,one large claim",
        selected_factors="triangle,age,factor,reason\nchosen,24,1.2,market pattern",
        scale_levels="scale,level,relativity,is_entry\ntwo,1,0.8,no\ntwo,2,1.2,yes",
        scale_moves="scale,level,claims,next_level\ntwo,1,0,1\ntwo,1,1,2\ntwo,2,0,1\ntwo,2,1,2",
    )
    return [
        "--policies",
        policies,
        "--triangles",
        triangles,
        "--assumptions",
        assumptions,
        "--set",
        "credibility_class=region",
        "max_rejected_share=0.5",
        "scale_frequency=0.1474",
        "scale_shape=0.8888",
    ]


def odd_names(folder):
    """Names that mean something in SQL, Jinja, HTML or a spreadsheet, on a book too thin to fit."""
    folder = folder / "it's {{ a }} [b]; é=1"
    random = np.random.default_rng(5)
    policies, claims = [], []
    for number in range(400):
        level, age = ODD_LEVELS[number % 5], 18 + number % 50
        for coverage in (ODD_COVERAGE, "rare", "quiet"):
            # `exposure` repeats `order`, so the two are aliased; the last factor has one level.
            policies.append(
                (f"{number:05}", coverage, "2022-01-01", "2023-12-31", 100, level, f"x{number % 5}", "only", age)
            )
        for claim in range(random.poisson(0.6 * (1 + number % 5) * random.gamma(2, 0.5)) if level != "007" else 0):
            claims.append(
                (f"{number}.0", ODD_COVERAGE.upper(), f"{2022 + claim % 2}-06-01", round(random.gamma(2, 500), 2), "T")
            )
    claims += [(number, "rare", "2023-03-01", 1000 + number, "T") for number in range(5)]
    header = [
        "contract_id",
        "coverage",
        "start_date",
        "end_date",
        "premium",
        "order",
        "frequency",
        ODD_FACTOR,
        "Driver Age",
    ]
    assumptions = write(
        folder / "assumptions",
        code_mappings="column_name,code,value\nstatus,T,closed",
        factor_bands="factor,lower_bound,level\nDriver Age,0,young\nDriver Age,25,other",
        surcharges="column_name,below,surcharge,reason\nDriver Age,25,15%,young\nDriver Age,19,25%,new licence",
        loadings="coverage,fixed_cost,commission,minimum_premium,fee,tax\n,10,0.2,30,5,0.1",
    )
    write_rows(
        assumptions / "relativity_overrides.csv",
        ["coverage", "target", "factor", "level", "relativity", "reason"],
        [(ODD_COVERAGE, "severity", "order", ODD_LEVELS[2], 2, "{{ it's }} <b>")],
    )
    write_rows(
        assumptions / "current_tariff.csv",
        ["coverage", "factor", "level", "relativity"],
        [("rare", "intercept", "", 50), ("rare", "Driver Age", "young", 2), ("rare", "Driver Age", "other", 1)],
    )
    return [
        "--policies",
        write_rows(folder / "policies.csv", header, policies),
        "--claims",
        write_rows(folder / "claims.csv", ["Policy", "coverage", "occurrence_date", "amount", "status"], claims),
        "--rename",
        "Policy=contract_id",
        "--assumptions",
        assumptions,
        "--factors",
        f"order,frequency,{ODD_FACTOR},Driver Age",
        "--set",
        "normalise_ids=true",
        "model_search=full",
        "folds=3",
        "credibility_method=jewell",
        "interactions=order:Driver Age",
    ]


def simulated(folder):
    ratehouse("simulate", "--contracts", 3000, "--seed", 1, "-o", folder)
    flags = [each for name in ("policies", "claims", "movements") for each in (f"--{name}", folder / f"{name}.parquet")]
    return [*flags, "--assumptions", folder / "assumptions"]


def tuned(folder):
    """The demo's book, with most settings moved from their defaults."""
    return [
        *simulated(folder),
        "--factors",
        "zone,activity,colour",
        "--set",
        "severity_factors=vehicle_class",
        "triangle_grain=quarter",
        "credibility_method=poisson_gamma_dynamic",
        "credibility_years=3",
        "severity_credibility=true",
        "coefficient_floor=0.8",
        "coefficient_cap=1.5",
        "frequency_trend=fitted",
        "excess_load=pareto",
        "premium_principle=standard_deviation",
        "frequency_model=hurdle_poisson",
        "reserving_method=cape_cod",
        "tariff_year=2027",
        "scale_paths=none",
        "current_deductible=200",
    ]
