"""Every SQL function. A module here turns rows into a kernel's arrays, and its results into rows."""

from ratehouse_udfs.functions import (
    bonus_malus,
    count_laws,
    credibility,
    frequency_models,
    losses,
    number_steps,
    premium_models,
    premiums,
    price_checks,
    released_names,
    reserving,
    risk_classes,
    seasons,
    selection,
    severity_models,
    simulation,
)
from ratehouse_udfs.functions.table_function import FitFunction, TableFunction

FUNCTIONS: list[TableFunction | FitFunction] = list(
    {
        function.name: function
        for topic in (
            simulation,
            reserving,
            count_laws,
            seasons,
            number_steps,
            frequency_models,
            severity_models,
            price_checks,
            losses,
            risk_classes,
            credibility,
            bonus_malus,
            premiums,
            premium_models,
            selection,
            released_names,
        )
        for function in vars(topic).values()
        if isinstance(function, TableFunction | FitFunction)
    }.values()
)
