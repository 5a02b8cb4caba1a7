"""Every SQL function. A module here turns rows into a kernel's arrays, and its results into rows."""

from ratehouse_udfs.functions import (
    bonus_malus,
    count_laws,
    credibility,
    losses,
    premiums,
    regression,
    reserving,
    simulation,
)
from ratehouse_udfs.functions.table_function import TableFunction

FUNCTIONS: list[TableFunction] = [
    function
    for topic in (simulation, reserving, count_laws, regression, losses, credibility, bonus_malus, premiums)
    for function in vars(topic).values()
    if isinstance(function, TableFunction)
]
