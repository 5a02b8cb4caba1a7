"""`--set name=value`, checked against the settings that the dbt project declares."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import TypedDict, cast

from ratehouse.books import project
from ratehouse.errors import BadInput, suggestion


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
            parsed[name] = _parsed(name, value)
    settings = cast(Settings, parsed)
    if len(factor_names(settings)) > (most := project.schema()["most_factors"]):
        raise BadInput(f"{len(factor_names(settings))} factors are over the limit of {most}.")
    if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", text_of(settings, "memory_limit"), re.IGNORECASE):
        raise BadInput(f'setting memory_limit: "{settings["memory_limit"]}" is not a size such as 4GB.')
    try:
        # Python also has codecs that are not of text, and some that take no faulty byte.
        b"a,b\n".decode(settings.get("encoding", "utf-8"), errors="replace")
    except (LookupError, ValueError) as error:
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


def _parsed(name: str, value: object) -> object:
    """Python's own kinds of value are written as a var would be, and the project's macro reads them."""
    from ratehouse.books.macros import macro

    if isinstance(value, date):
        value = str(value)[:10]
    elif isinstance(value, Iterable) and not isinstance(value, str):
        # A pair of factors may be a tuple.
        value = [":".join(map(str, each)) if isinstance(each, tuple) else each for each in value]
    return macro("parsed_setting")(name, value)


def _zone_name(given: str) -> str:
    import duckdb

    with duckdb.connect() as connection:
        names = {
            name.lower(): name for (name,) in connection.execute("select name from pg_timezone_names()").fetchall()
        }
    if given.lower() not in names:
        raise BadInput(f'setting time_zone: "{given}" is not a zone such as Europe/Paris.{suggestion(given, names)}')
    return str(names[given.lower()])


def by_topic() -> dict[str, dict[str, project.Spec]]:
    """Each setting once, under a heading. Those that most people need come first."""
    schema = project.schema()
    topics = {"The ten to start with": {name: schema["settings"][name] for name in schema["first_settings"]}}
    topics |= {title: {} for title in schema["setting_topics"].values()}
    for name, spec in schema["settings"].items():
        if name not in schema["first_settings"]:
            topics[schema["setting_topics"][spec["topic"]]][name] = spec
    return topics
