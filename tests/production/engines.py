"""Runs an exported script on a real engine. The prospects' zone has a collation that ignores case."""

import sqlite3
import uuid
from contextlib import closing
from pathlib import Path

import duckdb
import pandas as pd
import sqlalchemy

QUERIES = ["select * from prospect_prices", "select * from failed_test_quotes"]
IGNORES_CASE = "provider = icu, locale = 'und-u-ks-level2', deterministic = false"


def is_named(prospects):
    return "zone" in prospects and pd.api.types.infer_dtype(prospects.zone) == "string"


def on_duckdb(script, prospects, after=""):
    with duckdb.connect() as connection:
        connection.register("frame", prospects)
        blind = "replace (zone collate nocase as zone)" * is_named(prospects)
        connection.execute(f"create table prospects as select * {blind} from frame")
        connection.execute(script + script + after)
        return [connection.sql(query).df() for query in QUERIES]


def on_sqlite(script, prospects, after=""):
    with closing(sqlite3.connect(":memory:")) as connection:
        blind = {"zone": "TEXT COLLATE NOCASE"} if is_named(prospects) else None
        prospects.to_sql("prospects", connection, index=False, dtype=blind)
        connection.executescript(script + script + after)
        return [pd.read_sql(query, connection) for query in QUERIES]


def on_postgres(url, script, prospects, after=""):
    schema = f"s{uuid.uuid4().hex}"
    engine = sqlalchemy.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sqlalchemy.NullPool)
    with engine.connect() as connection:
        connection.exec_driver_sql(f"create schema {schema}; set search_path = {schema}")
        connection.exec_driver_sql(f"create collation blind ({IGNORES_CASE})")
        blind = {"zone": sqlalchemy.Text(collation="blind")} if is_named(prospects) else None
        prospects.to_sql("prospects", connection, schema=schema, index=False, dtype=blind)
        connection.connection.execute(script + script + after)
        found = [pd.read_sql(query, connection) for query in QUERIES]
        connection.exec_driver_sql(f"drop schema {schema} cascade")
        return found


def on_spark():
    """In a process of its own, on the files of the working directory."""
    from pyspark.sql import SparkSession, functions

    options = {"spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "2", "spark.driver.memory": "2g"}
    options |= dict.fromkeys(("spark.driver.host", "spark.driver.bindAddress"), "127.0.0.1")
    session = SparkSession.builder.master("local[2]").config(map=options).getOrCreate()
    prospects = session.read.parquet("prospects.parquet")
    prospects.withColumn("zone", functions.collate("zone", "UTF8_LCASE")).write.saveAsTable("prospects")
    for statement in Path("tariff.sql").read_text(encoding="utf-8").split(";\n")[:-1]:
        session.sql(statement)
    for query in QUERIES:
        session.sql(query).write.parquet(query.split()[-1])


if __name__ == "__main__":
    on_spark()
