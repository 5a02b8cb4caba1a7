PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test test-slow test-spark test-windows test-release lint bench retail-books manual site

demo: .venv/base
	$(BIN)/ratehouse demo

test: .venv/dev
	$(BIN)/pytest -n auto --maxprocesses 4

test-slow: .venv/dev
	$(BIN)/pytest -m 'slow and not release' -n auto --maxprocesses 4 --dist worksteal

test-spark: .venv/spark
	$(BIN)/pytest -m 'spark and not release' -n 2 --dist worksteal

test-windows: .venv/dev
	$(BIN)/pytest -m windows

test-release: .venv/spark
	$(BIN)/pytest -m release -n 2 --dist worksteal

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	mkdir -p target
	RATEHOUSE_DATABASE=target/lint.duckdb $(BIN)/dbt --quiet build --resource-type seed model
	RATEHOUSE_DATABASE=target/lint.duckdb $(BIN)/sqlfluff lint models --processes 0
	RATEHOUSE_DATABASE=target/lint.duckdb $(BIN)/sqlfluff lint models/monitoring models/summary/steps/monitoring_notes.sql --config .sqlfluff-monitoring

bench: .venv/bench
	$(BIN)/python -m benchmarks $(ONLY)

retail-books: .venv/dev
	$(BIN)/python -m benchmarks.retail_books $(RAW) target/public

manual: .venv/base
	$(BIN)/python docs/generate.py

site: .venv/dev
	$(BIN)/mkdocs build --strict

.venv/base: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) -c constraints.txt -e .
	touch $@

# The old DuckDB is a client for the tests alone, so it stays off the path.
.venv/dev: .venv/base
	$(INSTALL) -c constraints.txt -e '.[dev]'
	$(INSTALL) --no-deps --upgrade --target .venv/duckdb-1.1 duckdb==1.1.3
	touch $@

.venv/spark: .venv/dev
	$(INSTALL) -c constraints.txt -e '.[spark]'
	touch $@

.venv/bench: .venv/spark
	$(INSTALL) -c constraints.txt -e '.[bench]'
	touch $@
