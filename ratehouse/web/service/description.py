"""The OpenAPI description of the tariffs that are served, and a page that shows it."""

import html
import json
from typing import Any

from ratehouse.warehouse.tariff_files.pricer import Pricer
from ratehouse.warehouse.tariff_files.risks import FIRST_YEAR, LAST_YEAR, NOT_NEGATIVE

LARGEST_BODY, MOST_EXPLAINED = 1_000_000, 100
OPTIONS = {"explain": ("true", "false"), "unknown_levels": ("refuse", "average")}
Schema = dict[str, Any]
ABOUT = {
    "contract_id": "Ties a prospect's rows together. Without it, each row is a prospect.",
    "coverage": "Without it, vehicles are priced for every coverage.",
    "class": "Jewell's class, if the tariff has classes.",
    "vehicles": "The number of vehicles. The default is 1.",
    "surcharge": "An underwriter's surcharge, as a share.",
    "year": "Makes the row a past year of the prospect.",
    "exposure": "The vehicle-years of a past year.",
    "claim_count": "The claims of a past year.",
    "claim_amount": "Their capped cost.",
    "effective_date": "The day on which ages are taken. It also chooses among several tariffs.",
}
NUMBERS = ["vehicles", "prior_frequency", "coefficient", "frequency", "pure_premium", "commercial_premium"]
NUMBERS += ["total_premium", "selected_premium", "bill_premium"]
REFUSALS = {
    "400": "The body is not JSON, or an option is wrong.",
    "401": "The key is missing or wrong.",
    "403": "The service has no key, and was not asked by a name of its own machine.",
    "413": f"The body is over {LARGEST_BODY:,} bytes.",
    "422": "A row cannot be priced, so none is.",
}


def openapi(served: list[Pricer], has_key: bool) -> Schema:
    def content(about: str, schema: Schema, **rest: Any) -> Schema:
        return {"description": about, "content": {"application/json": {"schema": schema, **rest}}}

    quote: Schema = {name: {"type": "string"} for name in ("contract_id", "coverage", "tariff_hash")}
    quote |= {name: {"type": ["number", "null"]} for name in NUMBERS}
    quote |= {name: {"type": ["string", "null"]} for name in ("unknown_levels", "unusual_numbers")}
    explanation = {"explanation": {"type": "array", "items": {"type": "object"}}}
    priced = {"type": "object", "properties": quote | explanation, "required": list(quote)}
    fault = {"row": {"type": ["integer", "null"]}, "field": {"type": "string"}, "cause": {"type": "string"}}
    refusal = {"type": "object", "properties": fault, "required": list(fault)}
    rows = [_row(each) for each in served]
    request = {"type": "array", "items": {"anyOf": rows} if rows[1:] else rows[0]}
    example = [
        row | {"effective_date": str(served[-1].first_day)} for row in served[-1].document["test_quotes"][0]["rows"]
    ]
    post = {
        "operationId": "quote",
        "summary": "Prices rows of prospects, and gives a row for each contract and coverage.",
        "parameters": [
            {"name": name, "in": "query", "schema": {"type": "string", "enum": list(values)}}
            for name, values in OPTIONS.items()
        ],
        "requestBody": {"required": True} | content("The rows.", request, example=example),
        "responses": {"200": content("The prices.", {"type": "array", "items": priced})}
        | {status: content(about, refusal) for status, about in REFUSALS.items()},
        "security": [{"key": []}] * has_key,
    }
    health = {
        "operationId": "health",
        "summary": "Lists the tariffs that are served, and counts the changed files that were refused.",
        "responses": {"200": content("The service is up.", {"type": "object"})},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Ratehouse quotes", "version": served[-1].document["hash"]},
        "paths": {"/quote": {"post": post}, "/health": {"get": health}},
        "components": {"securitySchemes": {"key": {"type": "http", "scheme": "bearer"}}},
    }


def _row(pricer: Pricer) -> Schema:
    kinds: dict[str, Schema] = {
        "text": {"type": ["string", "number"]},
        "number": {"type": "number", "exclusiveMaximum": 1e15, "exclusiveMinimum": -1e15},
        "integer": {"type": "integer", "minimum": FIRST_YEAR, "maximum": LAST_YEAR},
        "date": {"type": "string", "format": "date"},
    }
    columns, fields = pricer.columns, {}
    for factor in pricer.slots.factors:
        named = {level for level, start in factor.slots if start is None}
        slots = list(factor.slots)
        names = [name for name, slot in factor.by_name.items() if slots[slot][0] in named]
        names += [code for code in columns.codes.get(factor.name, {}) if code not in names]
        options = [kinds["number"]] * bool(factor.by_range) + [{"type": "string", "enum": names}] * bool(names)
        rule = columns.rules.get(factor.name)
        about = f"A factor. Without it, it is worked out from {' and '.join(rule.inputs)}." if rule else "A factor."
        fields[factor.name] = {"description": about} | ({"anyOf": options} if options[1:] else options[0])
    for name in (each for each in columns.names if each not in fields):
        kind = columns.kinds.get(name, "number" if name in columns.rules else "text")
        fields[name] = {"description": "A derived factor or a surcharge is made from it."} | kinds[kind]
    for name, kind in columns.fields.items():
        fields[name] = {"description": ABOUT[name]} | kinds[kind] | ({"minimum": 0} if name in NOT_NEGATIVE else {})
    fields["coverage"] = {"description": ABOUT["coverage"], "type": "string", "enum": list(pricer.coverages)}
    required = [group[0] for group in columns.required if len(group) == 1]
    return {
        "title": f"The tariff from {pricer.first_day}",
        "type": "object",
        "properties": fields,
        "anyOf": [{"required": required}, {"required": ["year", "exposure"]}],
    }


def page(described: Schema) -> str:
    """It needs no script and no network."""

    def takes(field: Schema) -> str:
        kind = field.get("format") or field.get("type", "")
        own = ", ".join(field.get("enum", [])) or (kind if isinstance(kind, str) else " or ".join(kind))
        return own or ", or ".join(map(takes, field["anyOf"]))

    def table(*rows: tuple[str, ...]) -> str:
        return f"<table>{''.join('<tr>' + ''.join(f'<td>{html.escape(c)}' for c in row) for row in rows)}</table>"

    post = described["paths"]["/quote"]["post"]
    body = post["requestBody"]["content"]["application/json"]
    parts = [f"<h1>POST /quote</h1><p>{post['summary']} <a href='openapi.json'>openapi.json</a> has the same.</p>"]
    parts += [f"<pre>{html.escape(json.dumps(body['example'], ensure_ascii=False))}</pre>"]
    for row in (
        body["schema"]["items"]["anyOf"] if "title" not in body["schema"]["items"] else [body["schema"]["items"]]
    ):
        fields = ((name, each["description"], takes(each)) for name, each in row["properties"].items())
        parts += [f"<h2>{row['title']}</h2>", table(*fields)]
    parts += ["<h2>Options in the address</h2>", table(*((name, " or ".join(each)) for name, each in OPTIONS.items()))]
    parts += ["<h2>Answers</h2>", table(*((status, each["description"]) for status, each in post["responses"].items()))]
    style = (
        "body{font:15px/1.4 system-ui;max-width:70em;margin:2em auto;color:#26323d}pre{white-space:pre-wrap}"
        "td{padding:4px 12px 4px 0;border-top:1px solid #dde;vertical-align:top}table{border-collapse:collapse}"
    )
    head = f"<!doctype html><html lang=en><meta charset=utf-8><title>Ratehouse quotes</title><style>{style}</style>"
    return head + "".join(parts)
