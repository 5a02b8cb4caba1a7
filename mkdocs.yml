site_name: Ratehouse
site_dir: target/site
use_directory_urls: false
hooks: [docs/site_hooks.py]
exclude_docs: |
  *.py
  __pycache__/
theme:
  name: mkdocs
  # Its highlighter would be fetched from another site.
  highlightjs: false
# With --strict, each of these fails the build.
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
nav:
  - Start: [index.md, tutorial.md, tables.md, glossary.md]
  - Guides:
      - guides/price-private-motor.md
      - guides/price-fleets.md
      - guides/set-reserves.md
      - guides/review-rates.md
      - guides/revise-a-tariff.md
      - guides/deploy-a-tariff.md
      - guides/monitor-a-tariff.md
      - guides/run-in-dbt.md
  - Load data: [files.md, extracts.md]
  - Use prices: [quotes.md, bi.md, cookbook.md]
  - Run it: [python.md, spark.md, builds.md, systems.md]
  - Reference:
      - reference/inputs.md
      - reference/settings.md
      - reference/assumptions.md
      - reference/python.md
      - reference/tables-experience.md
      - reference/tables-reserving.md
      - reference/tables-rating.md
      - reference/tables-credibility.md
      - reference/tables-bonus-malus.md
      - reference/tables-tariff.md
      - reference/tables-rate-level.md
      - reference/tables-monitoring.md
  - Methods:
      - methods/experience.md
      - methods/reserving.md
      - methods/rating.md
      - methods/smooth.md
      - methods/credibility.md
      - methods/bonus-malus.md
      - methods/tariff.md
      - methods/selection.md
      - methods/tariff-file.md
      - methods/price-checks.md
      - methods/rate-level.md
      - methods/monitoring.md
  - Judge it: [validation.md, benchmarks.md, limits.md, sources.md]
  - Change it: [contributing.md, architecture.md]
