"""Every SQL function. A module here turns rows into a kernel's arrays, and its results into rows."""

from ratehouse_udfs.functions import (
    bonus_malus,
    count_laws,
    credibility,
    losses,
    premiums,
    regression,
    released_names,
    reserving,
    risk_classes,
    simulation,
    tariff_models,
)
from ratehouse_udfs.functions.table_function import FitFunction, TableFunction

FUNCTIONS: list[TableFunction | FitFunction] = list(
    {
        function.name: function
        for topic in (
            simulation,
            reserving,
            count_laws,
            regression,
            tariff_models,
            losses,
            risk_classes,
            credibility,
            bonus_malus,
            premiums,
            released_names,
        )
        for function in vars(topic).values()
        if isinstance(function, TableFunction | FitFunction)
    }.values()
)
