"""The formulas of `macros/pricing`, worked out on arrays. NaN stands for NULL."""

import re
from collections.abc import Mapping
from functools import cache, reduce
from types import CodeType
from typing import Any

import numpy as np

WORDS = {
    "__builtins__": {},
    "where": np.where,
    "least": lambda *values: reduce(np.fmin, values),
    "greatest": lambda *values: reduce(np.fmax, values),
    "power": np.power,
    "true": True,
    "false": False,
}


class Worked(dict[str, Any]):
    """The values that are given, and each formula's once it is asked for. `terms` are those of one coverage."""

    def __init__(self, formulas: Mapping[str, str], terms: Mapping[str, Any], **given: Any) -> None:
        super().__init__(given)
        self.formulas, self.terms = formulas, terms

    def __missing__(self, name: str) -> Any:
        if name.startswith("term_"):
            value = self.terms[name.removeprefix("term_")]
            return np.float64(np.nan if value is None else value)
        # Both sides of an `if` are worked out, and the one that is not taken may divide by 0.
        with np.errstate(all="ignore"):
            self[name] = eval(_compiled(self.formulas[name]), WORDS, self)
        return self[name]


@cache
def _compiled(formula: str) -> CodeType:
    """Only the project's own formulas come here, and never a user's text."""
    return compile(re.sub(r"(?<![<>])=", "==", " ".join(formula.split()).replace("if(", "where(")), "formula", "eval")
