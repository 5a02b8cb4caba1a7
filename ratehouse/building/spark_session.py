"""A Spark session with Ratehouse's functions."""

import importlib.util
import os
import re
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ratehouse.building.dbt_runs import without_dbt_settings
from ratehouse.errors import BadInput

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

# Used only where Spark's own settings say nothing.
DEFAULTS = {"spark.sql.catalogImplementation": "hive", "spark.log.level": "OFF"}
LOCAL_DEFAULTS = {
    "spark.sql.shuffle.partitions": "4",
    # One machine sends nothing over a network, and a side of this size is hashed faster than both are sorted.
    "spark.shuffle.compress": "false",
    "spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold": "128m",
    "spark.sql.codegen.cache.maxEntries": "2000",
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
}


def require_spark() -> None:
    if not (importlib.util.find_spec("pyspark") and importlib.util.find_spec("dbt.adapters.spark")):
        raise BadInput("--engine spark needs the extra: pip install 'ratehouse[spark]'")
    if not shutil.which(
        "java", path=os.path.join(os.environ["JAVA_HOME"], "bin") if os.environ.get("JAVA_HOME") else None
    ):
        raise BadInput(
            "--engine spark needs Java 17 or later: install it (apt install default-jre-headless), or set JAVA_HOME."
        )


def start_session() -> "SparkSession":
    """Joins the cluster that Spark's settings name, or else starts a local session."""
    from pyspark import SparkConf, SparkContext
    from pyspark.sql import SparkSession

    from ratehouse_udfs.engines.spark import register

    if session := SparkSession.getActiveSession():
        if not session.catalog.functionExists("ratehouse_note"):
            register(session)
        return session
    # The driver's memory can only be set before Java starts, and Spark's own settings still win over this.
    os.environ.setdefault("SPARK_DRIVER_MEMORY", "4g")
    SparkContext._ensure_initialized()
    settings = SparkConf()
    is_local = re.match(r"local($|\[)", settings.get("spark.master", "local"))
    for name, value in (DEFAULTS | (LOCAL_DEFAULTS if is_local else {})).items():
        settings.setIfMissing(name, value)
    settings.set("spark.ui.showConsoleProgress", "false")
    if is_local:
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    session = SparkSession.builder.appName("ratehouse").config(conf=settings).getOrCreate()
    register(session)
    return session


@contextmanager
def as_a_guest() -> Iterator[None]:
    """dbt must share this process with the session. What either does to the environment or to Ctrl-C is undone."""
    environment, on_interrupt = dict(os.environ), signal.getsignal(signal.SIGINT)
    try:
        for name in environment.keys() - without_dbt_settings(environment):
            del os.environ[name]
        yield
    finally:
        os.environ.clear()
        os.environ.update(environment)
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, on_interrupt)
