"""The edits of one coverage, applied in order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats
from ratehouse_udfs.selection import actions, terms
from ratehouse_udfs.selection.scales import Scale, Span
from ratehouse_udfs.selection.terms import SelectedTerm
from ratehouse_udfs.tables import Rates, filled

Factors = tuple[str, ...]
EXPERIENCE = ("experience", "experience rating")
# It stands for the row of an edit, where a held coverage takes the tariff in force.
HELD = 0


@dataclass(frozen=True)
class Edit:
    row: int
    action: str
    reason: str
    term: str | None = None
    from_level: str | None = None
    to_level: str | None = None
    value: float = np.nan


class Selection:
    """`directions` has 1 for a factor whose price may only rise, and -1 for one whose price may only fall."""

    def __init__(
        self,
        technical: Rates,
        scales: Mapping[str, Scale],
        edits: Sequence[Edit] = (),
        in_force: Rates | None = None,
        directions: Mapping[str, int] | None = None,
        is_held: bool = False,
    ) -> None:
        self.technical, self.in_force = technical, in_force
        self.factors = [name for name in scales if technical.of([name])]
        self.edits = {edit.row: edit for edit in edits}
        self.floor, self.cap = np.nan, np.nan
        """Of the experience coefficient."""
        self.matched: dict[int, str] = {}
        """By row, the edits that found something to apply to, with the term that they name."""
        self.broken: dict[str, int] = {}
        """By factor, the row of the edit that turned its price against its direction."""

        reads_force = is_held or any(edit.action == "limit_change" for edit in edits)
        old = in_force if in_force and reads_force else Rates()
        names = Rates(tables=technical.tables + old.tables).terms(self.factors)
        self._spans = {(each.row, term): self._spans_of(each, term, scales) for each in edits for term in names}
        cuts = {term: [self._cuts(term, factor, old) for factor in term] for term in names}
        self.scales = {
            factor: scales[factor].cut_at(
                np.concatenate([own[term.index(factor)] for term, own in cuts.items() if factor in term])
            )
            for factor in self.factors
        }
        self.terms: dict[Factors, SelectedTerm] = {
            term: terms.joint([self.scales[each] for each in term], cuts[term], technical, in_force or Rates())
            if term[1:]
            else terms.one_way(self.scales[term[0]], technical, in_force or Rates())
            for term in names
        }
        self.directions = {
            factor: sign
            for factor, sign in (directions or {}).items()
            if factor in self.factors and not is_held and self._follows(factor, sign)
        }
        for term in self.terms.values() if is_held and in_force else ():
            term.move(HELD, filled(term.in_force.ravel(), term.exposure.ravel()).reshape(term.exposure.shape))
        for edit in edits:
            self._apply(edit, is_held)

    @property
    def technical_level(self) -> float:
        """What the technical base rate is multiplied by, to go with these terms."""
        return float(np.prod([term.technical_level for term in self.terms.values()]))

    @property
    def in_force_base(self) -> float:
        """NaN if the tariff in force cannot be stated in these terms."""
        if self.in_force is None:
            return np.nan
        others = [each.relativities for each in self.in_force.tables if not {*each.factors} <= {*self.factors}]
        levels = [np.nan if np.ptp(each) else each.mean() for each in others]
        return float(self.in_force.base * np.prod(levels + [term.in_force_level for term in self.terms.values()]))

    def published(self) -> Iterator[SelectedTerm]:
        for names, term in self.terms.items():
            if not names[1:]:
                yield terms.compact(term, self.scales[names[0]], self.technical)
            elif term.changes or self.technical.of(names):
                yield term

    def pairs_of(self, factor: str) -> Iterator[tuple[SelectedTerm, Floats, Floats]]:
        """Each term of this factor and others, with its relativities and exposure as (step of the factor, entry)."""
        for names, term in self.terms.items():
            if names[1:] and factor in names:
                rows = term.sides[names.index(factor)].rows_of(self.scales[factor].side)
                table, exposure = (
                    np.moveaxis(each, names.index(factor), 0)[rows].reshape(len(rows), -1)
                    for each in (term.relativities, term.exposure)
                )
                yield term, table, exposure

    def undone_bounds(self) -> Iterator[tuple[Edit, Factors, float]]:
        """Each cap or floor that a pair takes some risk past, and the relativity of the furthest such risk."""
        for edit in (each for each in self.edits.values() if each.action in ("cap", "floor")):
            sign = 1 if edit.action == "cap" else -1
            for factor in (each for each in self.factors if self._spans[edit.row, (each,)]):
                single = self.terms[factor,]
                is_bound = self._chosen(edit, single) & (sign * np.log(single.relativities / edit.value) < 1e-9)
                for term, table, exposure in self.pairs_of(factor):
                    whole = single.relativities[:, None] * table / table[single.base_row]
                    beyond = sign * np.log(whole / edit.value)[is_bound[:, None] & (exposure > 0)]
                    if beyond.max(initial=0) > 0.005:
                        yield edit, term.factors, edit.value * float(np.exp(sign * beyond.max()))

    def _apply(self, edit: Edit, is_held: bool) -> None:
        if edit.term in EXPERIENCE and edit.term not in self.factors:
            self.matched[edit.row] = EXPERIENCE[1]
            self.floor = {"floor": np.fmax(self.floor, edit.value), "drop": 1}.get(edit.action, self.floor)
            self.cap = {"cap": np.fmin(self.cap, edit.value), "drop": 1}.get(edit.action, self.cap)
            return
        if is_held or (edit.action == "limit_change" and self.in_force is None):
            return
        for names, term in self.terms.items():
            # A pair that only the tariff in force has is there for a limit to bring back.
            is_there = edit.action == "limit_change" or term.changes or self.technical.of(names)
            if is_there and (chosen := self._chosen(edit, term)).any():
                self.matched[edit.row] = ":".join(names)
                relativities = term.relativities.copy()
                relativities[chosen] = self._edited(edit, term, chosen)
                term.move(edit.row, relativities)
        for factor, sign in self.directions.items():
            if self._follows(factor, sign):
                self.broken.pop(factor, None)
            else:
                self.broken.setdefault(factor, edit.row)

    def _edited(self, edit: Edit, term: SelectedTerm, chosen: Flags) -> Floats | float:
        own, value = term.relativities[chosen], edit.value
        match edit.action:
            case "set":
                return value
            case "scale":
                return own * value
            case "cap":
                return np.minimum(own, value)
            case "floor":
                return np.maximum(own, value)
            case "merge":
                return actions.merged(own, term.exposure[chosen])
            case "round":
                return actions.rounded(own, value)
            case "limit_change":
                return actions.limited(own, term.in_force[chosen], value)
            case "smooth":
                centres = self.scales[term.factors[0]].centres
                return actions.smoothed(own, centres[chosen[: len(centres)]], term.exposure[chosen], value)
        return 1.0

    def _chosen(self, edit: Edit, term: SelectedTerm) -> Flags:
        if not (spans := self._spans[edit.row, term.factors]):
            return np.zeros(term.relativities.shape, dtype=bool)
        chosen = reduce(np.logical_and.outer, map(Span.on, spans, term.sides))
        if edit.action == "smooth":
            return chosen & (not term.sides[1:]) & (np.arange(chosen.shape[-1]) < term.sides[0].steps)
        return chosen

    def _follows(self, factor: str, sign: int) -> bool:
        steps = self.scales[factor].side.steps
        tables = [self.terms[factor,].relativities[:, None], *(table for _, table, _ in self.pairs_of(factor))]
        least = sum((sign * np.diff(np.log(each[:steps]), axis=0)).min(axis=1) for each in tables)
        return bool((np.asarray(least) > -1e-8).all())

    def _cuts(self, term: Factors, factor: str, old: Rates) -> Floats:
        spans = [own[term.index(factor)] for (_, names), own in self._spans.items() if own and names == term]
        edited = np.array([(span.lower, span.upper) for span in spans]).ravel()
        return np.concatenate([edited[np.isfinite(edited)], *(each.side(factor).cuts for each in old.of(term))])

    @staticmethod
    def _spans_of(edit: Edit, term: Factors, scales: Mapping[str, Scale]) -> list[Span]:
        """Along each side of the term, or none if the edit is of another. Colons part the levels of a pair."""
        written = term if edit.term is None else _as_written(edit.term, term)
        if not written:
            return []
        firsts, lasts = (
            dict(zip(written, (each or "").split(":", len(term) - 1), strict=False))
            for each in (edit.from_level, edit.to_level)
        )
        return [scales[name].span(*(each.get(name, "").strip() or None for each in (firsts, lasts))) for name in term]


def _as_written(name: str, term: Factors) -> Factors:
    """The term's factors in the order of its name, which may be any, or none if that is another term's name."""
    if name in (":".join(term), f"{term[0]} (factor)" * (len(term) == 1)):
        return term
    parts = tuple(each.strip() for each in name.split(":"))
    return parts if sorted(parts) == sorted(term) else ()
