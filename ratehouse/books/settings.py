"""`--set name=value`, checked against the settings that the dbt project declares."""

import codecs
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import TypedDict, cast

from ratehouse.books import project
from ratehouse.books.project import Spec
from ratehouse.errors import BadInput, suggestion

Value = str | float | bool | list[str] | list[float]


class Settings(TypedDict, total=False):
    """Those that were given. Only those that Python reads are named here, and the rest pass through to dbt."""

    factors: list[str]
    severity_factors: list[str]
    unbanded_factors: list[str]
    triangle_columns: list[str]
    credibility_class: list[str]
    intensive_use: list[str]
    time_zone: str
    date_order: str
    decimal_mark: str
    serial_dates: str
    encoding: str
    wide_triangle_values: str
    memory_limit: str


def pairs(arguments: list[str], flag: str) -> dict[str, str]:
    if malformed := [each for each in arguments if "=" not in each]:
        raise BadInput(f'{flag} "{malformed[0]}": write it as name=value.')
    split = (each.split("=", 1) if flag == "--set" else each.rsplit("=", 1) for each in arguments)
    return {name.strip(): value.strip() for name, value in split}


def checked(given: Mapping[str, object]) -> Settings:
    specs, parsed = project.schema()["settings"], {}
    for name, value in given.items():
        if name not in specs:
            raise BadInput(f'Unknown setting "{name}".{suggestion(name, specs)} `ratehouse settings` lists them.')
        if value is not None:
            try:
                parsed[name] = _parsed(value, specs[name])
            except ValueError as error:
                raise BadInput(f'setting {name}: "{value}" is not {_expectation(specs[name])}.') from error
    settings = cast(Settings, parsed)
    if len(factor_names(settings)) > (most := project.schema()["most_factors"]):
        raise BadInput(f"{len(factor_names(settings))} factors are over the limit of {most}.")
    if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", text_of(settings, "memory_limit"), re.IGNORECASE):
        raise BadInput(f'setting memory_limit: "{settings["memory_limit"]}" is not a size such as 4GB.')
    try:
        codecs.lookup(settings.get("encoding", "utf-8"))
    except LookupError as error:
        raise BadInput(f'setting encoding: "{settings["encoding"]}" is not an encoding such as cp1252.') from error
    if "time_zone" in settings:
        settings["time_zone"] = _zone_name(settings["time_zone"])
    return settings


def text_of(settings: Settings, name: str) -> str:
    """A setting of text that has a default."""
    return str(settings.get(name, project.schema()["settings"][name]["default"]))


def factor_names(settings: Settings) -> list[str]:
    severity = settings.get("severity_factors", [])
    return list(dict.fromkeys(settings.get("factors", []) + ([] if severity == ["none"] else severity)))


def _parsed(value: object, spec: Spec) -> Value:
    kind, text = spec["type"], str(value).strip()
    if kind in ("list", "numbers"):
        given = value if isinstance(value, Iterable) and not isinstance(value, str) else text.split(",")
        # A pair of factors may be a tuple.
        items = [":".join(each) if isinstance(each, tuple) else str(each).strip() for each in given]
        items = list(dict.fromkeys(filter(None, items)))
        if kind == "list":
            return items
        return [_number(each, {"type": "number", "min": 0}) for each in items]
    if kind in ("number", "integer"):
        return _number(text, spec)
    if kind == "date":
        text = text[:10] if isinstance(value, date) else text
        if not 1901 <= date.fromisoformat(text).year <= 2199:
            raise ValueError(text)
        return date.fromisoformat(text).isoformat()
    if kind == "boolean":
        return _is_yes(text)
    if "yes" in spec.get("choices", []) and text.lower() not in spec["choices"]:
        return "yes" if _is_yes(text) else "no"
    return spec["choices"][spec["choices"].index(text.lower())] if kind == "choice" else text


def _number(text: str, spec: Spec) -> float:
    number, is_whole = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1), spec["type"] == "integer"
    if not spec.get("min", -1e300) <= number <= spec.get("max", 1e300) or (is_whole and number % 1):
        raise ValueError(text)
    return int(number) if is_whole else number


def _is_yes(word: str) -> bool:
    yes, no = project.schema()["yes_words"], project.schema()["no_words"]
    return [*yes, *no].index(word.lower()) < len(yes)


def _zone_name(given: str) -> str:
    import duckdb

    with duckdb.connect() as connection:
        names = {
            name.lower(): name for (name,) in connection.execute("select name from pg_timezone_names()").fetchall()
        }
    if given.lower() not in names:
        raise BadInput(f'setting time_zone: "{given}" is not a zone such as Europe/Paris.{suggestion(given, names)}')
    return str(names[given.lower()])


def _expectation(spec: Spec) -> str:
    if "choices" in spec:
        return "one of " + ", ".join(spec["choices"])
    words = {"integer": "a whole number", "numbers": "a list of numbers", "date": "a date such as 2024-12-31"}
    bounds = [f"{word} {spec.get(key)}" for key, word in (("min", "from"), ("max", "up to")) if key in spec]
    return " ".join([words.get(spec["type"], "true or false" if spec["type"] == "boolean" else "a number"), *bounds])
