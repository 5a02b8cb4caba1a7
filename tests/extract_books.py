"""One simulated book, written in each of the ways in which insurers' systems export it."""

import csv
import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby

import pandas

from tests.books import CASES

DAY = timedelta(1)
VALUATION = date(2023, 12, 31)
YEAR_ENDS = [date(year, 12, 31) for year in (2021, 2022, 2023)]


def days(first, last):
    return [first + DAY * number for number in range((last - first).days + 1)]


@dataclass
class Vehicle:
    """Its truth is kept day by day, as a zone and an annual premium. No day up to the valuation is a leap day."""

    contract_id: str
    vehicle_id: str | None
    cover: dict = field(default_factory=dict)
    transactions: list = field(default_factory=list)

    def book(self, kind, first, last, zone=None, premium=None):
        before = sum(self.cover[day][1] for day in days(first, last) if day in self.cover)
        for day in days(first, last):
            self.cover.pop(day, None)
        self.cover |= dict.fromkeys(days(first, last), (zone, premium)) if premium else {}
        self.transactions.append(
            self.names
            | {"transaction_type": kind, "start_date": first, "end_date": last, "zone": zone}
            | {"booking_date": date(2020, 12, 1) + DAY * len(self.transactions)}
            | {"written_premium": ((premium or 0) * len(days(first, last)) - before) / 365}
        )

    @property
    def names(self):
        return {"contract_id": self.contract_id, "vehicle_id": self.vehicle_id}


def simulated_vehicles(seed, contracts=150):
    draw, vehicles = random.Random(seed), []
    for number in range(contracts):
        start = date(2021, 1, 1) + DAY * draw.randrange(365)
        for name in [None] if number % 3 else ["V1", "V2"]:
            vehicles.append(vehicle := Vehicle(f"C{number}", name))
            for term in range(draw.randint(1, 3)):
                first, last = start.replace(start.year + term), start.replace(start.year + term + 1) - DAY
                zone, premium = draw.choice(["town", "country"]), draw.randrange(300, 900)
                vehicle.book("renewal" if term else "new", first, last, zone, premium)
                early, late = (first + DAY * each for each in sorted(draw.sample(range(1, 360), 2)))
                match draw.choice(["none", "endorsed", "back-dated", "cancelled", "reinstated", "void"]):
                    case "endorsed":
                        vehicle.book("endorsement", early, last, "coast", premium + 100)
                    case "back-dated":
                        vehicle.book("endorsement", late, last, "coast", premium)
                        vehicle.book("endorsement", early, last, "hills", premium - 50)
                    case "cancelled":
                        vehicle.book("cancellation", early, last)
                        break
                    case "reinstated":
                        vehicle.book("cancellation", early, last)
                        vehicle.book("reinstatement", late, last, zone, premium)
                    case "void":
                        vehicle.book("cancellation", first, last)
    return vehicles


def as_situations(vehicles, end_date_covered=True):
    rows = []
    for vehicle in vehicles:
        numbered = enumerate(sorted(vehicle.cover))
        for (_, (zone, premium)), run in groupby(numbered, lambda at: (at[1] - DAY * at[0], vehicle.cover[at[1]])):  # noqa: B023
            covered = [day for _, day in run]
            dates = {"start_date": covered[0], "end_date": covered[-1] + DAY * (not end_date_covered)}
            rows.append(vehicle.names | dates | {"zone": zone, "premium": premium})
    return rows


def as_transactions(vehicles, seed):
    rows = [row for vehicle in vehicles for row in vehicle.transactions]
    return random.Random(seed).sample(rows, len(rows))


def simulated_claims(vehicles, seed, count=200):
    """Each with its payments, the first of which falls on its report."""
    draw, claims = random.Random(seed), []
    covered = [(each, day) for each in vehicles for day in each.cover if day <= VALUATION]
    for number, (vehicle, day) in enumerate(draw.sample(covered, count)):
        reported = day + DAY * draw.randrange(90)
        dates = [reported] + [reported + DAY * draw.randrange(500) for _ in range(draw.randrange(3))]
        if payments := [(each, draw.randrange(50, 2000)) for each in dates if each <= VALUATION]:
            claim = {"claim_id": f"K{number}", **vehicle.names, "occurrence_date": day, "report_date": reported}
            claims.append((claim, payments))
    return claims


def as_movements(claims):
    return (
        [claim | {"amount": sum(paid for _, paid in payments)} for claim, payments in claims],
        [{"claim_id": c["claim_id"], "movement_date": day, "paid": paid} for c, each in claims for day, paid in each],
    )


def as_payments(claims):
    return [claim | {"payment_date": day, "amount": paid} for claim, payments in claims for day, paid in payments]


def as_loss_run(claims):
    """A claim is left out of a snapshot in whose year it did not move."""
    return [
        claim | {"snapshot_date": end} | dict.fromkeys(["paid", "amount"], sum(x for day, x in payments if day <= end))
        for end in YEAR_ENDS
        for claim, payments in claims
        if any(day.year == end.year for day, _ in payments)
    ]


def saved(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def raw_extracts(folder):
    """Transactions as pandas writes them, with a zone and nanoseconds; a loss run; and triangles of every layout."""
    vehicles = simulated_vehicles(0)
    policies = pandas.DataFrame(as_transactions(vehicles, 0))
    policies["start_date"] = pandas.to_datetime(policies.start_date).dt.as_unit("ns").dt.tz_localize("Europe/Paris")
    policies["end_date"] = pandas.to_datetime(policies.end_date).dt.as_unit("ns")
    claims = saved(folder / "claims.csv", as_loss_run(simulated_claims(vehicles, 0)))
    policies.to_parquet(folder / "policies.parquet")
    layouts = [
        {"triangle": path.stem, "origin": origin, "development": development, "cumulative": amount}
        for path in sorted((CASES / "layouts").glob("*.csv"))
        if path.stem != "two_measures"
        for origin, development, amount in list(csv.reader(path.read_text().splitlines()))[1:]
    ]
    triangles = saved(folder / "triangles.csv", layouts)
    return [
        "--policies",
        folder / "policies.parquet",
        "--claims",
        claims,
        "--triangles",
        triangles,
        "--factors",
        "zone",
    ]
