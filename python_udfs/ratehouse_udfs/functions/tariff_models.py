"""What every target shares: the smooth model beside the plain ones, the choice, and the rows of both."""

from collections.abc import Iterable, Iterator, Sequence

from ratehouse_udfs.choice import plain_models
from ratehouse_udfs.choice.plain_models import Effort, PlainModels
from ratehouse_udfs.choice.rules import choose_tariff
from ratehouse_udfs.functions import model_rows, rate_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.move_rows import MOVE_TABLES, move_rows
from ratehouse_udfs.functions.smooth_models import SmoothModel
from ratehouse_udfs.functions.table_function import Result, Rows, typed
from ratehouse_udfs.functions.table_rows import rates_of
from ratehouse_udfs.options import Options
from ratehouse_udfs.tables import Rates

TARIFF_TABLES = model_rows.MODEL_TABLES | rate_rows.RATE_TABLES | MOVE_TABLES | {"choice": typed(boolean="is_smooth")}


class Contest:
    """The models of one coverage and target. `readable` names the plain ones that may set the price unforced."""

    def __init__(self, smooth: SmoothModel, plain: PlainModels, readable: list[str], forced: str) -> None:
        self.smooth, self.plain = smooth, plain
        self.fits = {smooth.name: smooth.fit} | plain.fits
        self.forecasts = smooth.forecasts() | plain.forecasts | plain_models.average_forecasts(smooth.data)
        self.selected, self.reason = choose_tariff(self.fits, readable, self.forecasts, forced, smooth.needs)

    @property
    def is_smooth(self) -> bool:
        return self.selected == self.smooth.name

    def rows(self, observations: float, dispersion: float = 1) -> Iterator[Result]:
        yield "choice", {"is_smooth": self.is_smooth}
        yield from model_rows.skipped_rows(self.plain)
        yield from model_rows.fit_rows(self.fits, self.selected, self.reason, observations, dispersion)
        yield from model_rows.validation_rows(self.forecasts)
        yield from rate_rows.detail_rows(self.smooth, self.is_smooth)
        yield from move_rows(self.smooth)


def start_and_options(rest: Sequence[Rows | Options]) -> tuple[Rates | None, Options]:
    """The last arguments of a fit. A caller may leave out the rates to start from."""
    *given, options = rest
    assert not isinstance(options, Rows)
    return next((rates_of(each) for each in given if isinstance(each, Rows) and len(each)), None), options


def effort_of(book: CodedCells, options: Options) -> Effort:
    return Effort(sum(map(book.band_count, options["factors"])), int(book.band_cell.max()), options)


def by_book_level(results: Iterable[Result], book: CodedCells) -> Iterator[Result]:
    """The smooth model's rows are about its coverage's own steps."""
    for table, block in results:
        is_smooth = table == "coefficients" and (
            block["model"].endswith("_smooth") or block["part"] not in ("mean", "zero")
        )
        yield table, book.by_book_level(block) if table == "levels" or is_smooth else block
