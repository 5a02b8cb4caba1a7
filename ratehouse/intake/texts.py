"""What becomes of a cell of text, whichever source it came from."""

from ratehouse.databases.sql_text import identifier
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import TYPED
from ratehouse.intake.readings import unless_missing

SPACE = r"[\t-\r\x1a\x85\p{Z}\x{200b}\x{feff}]"
# Most cells are ASCII with nothing around them, and need none of the work.
TIDY = f"{TYPED}?[!-<>-~]([ -~]*[!-~])?"


def clean_text(column: str) -> str:
    """In one Unicode spelling, without outer spaces of any kind or the ="..." with which exports keep leading zeros."""
    text = f"nfc_normalize(replace(replace({column}, chr(0), ''), chr(13) || chr(10), chr(10)))"
    unwrapped = rf"""regexp_replace({_trimmed(text)}, '(?s)^="(.*)"$', '\1')"""
    return f"case when regexp_full_match({column}, '{TIDY}') then {column} else nullif({_trimmed(unwrapped)}, '') end"


def _trimmed(text: str) -> str:
    return f"regexp_replace({text}, '^{SPACE}+|{SPACE}+$', '', 'g')"


def one_truth(text: str) -> str:
    """Each program has its own spelling of true and false."""
    is_truth = f"strlen({text}) between 4 and 5 and list_contains(['true', 'false'], lower({text}))"
    return f"case when {is_truth} then lower({text}) else {text} end"


def text_value(name: str, layout: Layout, text: str | None = None) -> str:
    """Of clean text, in a column that holds no numbers and no dates."""
    text = text or identifier(name)
    # Read as a name, NA would make one vehicle of all the unnamed ones.
    if name == "vehicle_id" or layout.types.get(name) == "code":
        return unless_missing(text)
    return text if name in ("contract_id", "claim_id") else one_truth(text)
