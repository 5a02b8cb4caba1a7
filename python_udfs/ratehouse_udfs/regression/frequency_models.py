"""The frequency models, by their name in `model_fits`."""

from collections.abc import Callable
from functools import partial

from ratehouse_udfs.regression import mixed_counts
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.poisson import poisson, poisson_interactions
from ratehouse_udfs.regression.selection import poisson_merged, poisson_stepwise
from ratehouse_udfs.regression.shrinkage import poisson_shrunk

FREQUENCY_MODELS: dict[str, Callable[[Counts, Specification], Fit]] = {
    "poisson_shrunk": poisson_shrunk,
    "poisson": poisson,
    "negative_binomial": mixed_counts.negative_binomial,
    "negative_binomial_two_step": mixed_counts.negative_binomial_two_step,
    "zero_inflated_poisson": partial(mixed_counts.zero_inflated, is_mixed=False),
    "zero_inflated_negative_binomial": partial(mixed_counts.zero_inflated, is_mixed=True),
    "hurdle_poisson": partial(mixed_counts.hurdle, is_mixed=False),
    "hurdle_negative_binomial": partial(mixed_counts.hurdle, is_mixed=True),
    "poisson_stepwise": poisson_stepwise,
    "poisson_merged": poisson_merged,
    "poisson_interactions": poisson_interactions,
}
