name: ratehouse
version: "0.1.0"
profile: ratehouse
require-dbt-version: [">=1.11.0", "<1.12.0"]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

seeds:
  ratehouse:
    +schema: assumptions
    +persist_docs: {relation: true, columns: true}
    demo: {+schema: internal}
    standard: {+schema: internal}

# Tables for people sit in the default schema; the steps toward them sit in <schema>_internal.
models:
  ratehouse:
    +materialized: table
    +persist_docs: {relation: true, columns: true}
    input: &steps
      +schema: internal
    quality: *steps
    # The tags name the parts that can be built alone, as in `dbt build --select +tag:reserves tag:summary`.
    experience: {+tags: reserves, steps: *steps}
    reserving:
      +tags: reserves
      steps: *steps
      # Monitoring reads a tariff's tail here.
      development_factors: {+tags: tariff}
    rating:
      +tags: studies
      levels: {steps: *steps}
      large_losses: {steps: *steps}
      count_laws: {steps: *steps}
      seasons: {steps: *steps}
      regressions:
        steps: *steps
        # Beside the prices, these say how far to trust them.
        actual_vs_expected: &with_tariff {+tags: tariff}
        model_coefficients: *with_tariff
        model_fits: *with_tariff
        model_validation: *with_tariff
        tariff_details: *with_tariff
        term_gains: *with_tariff
        rates_in_force: *with_tariff
      facts: {steps: *steps, quality_warnings: *with_tariff}
    credibility: {+tags: studies, steps: *steps}
    bonus_malus: {+tags: bonus_malus, steps: *steps}
    tariff: {+tags: tariff, steps: *steps, indication_bridge: {+tags: indication}}
    price_checks: {+tags: tariff, steps: *steps}
    rate_level: {+tags: indication, steps: *steps}
    # These exist only when the var `monitored_tariff` is given.
    monitoring: {+tags: monitoring, steps: *steps}
    summary: {+tags: summary, steps: *steps}

vars:
  # What Ratehouse reads. The macros, the command line and the manual all take it from here.
  ratehouse_schema:
    version: "0.1.0"
    format_version: 2
    most_factors: 80
    parts: [reserves, tariff, studies, bonus_malus, indication]
    # The Parquet files of these tables also hold rows that were deleted or replaced. Each is known by its own files.
    versioned_tables: {Delta: "_delta_log/*", Hudi: ".hoodie/*", Iceberg: "metadata/*.metadata.json*"}
    yes_words: ["true", "t", "yes", "y", "oui", "o", "vrai", "ja", "wahr", "x", "1", "1.0"]
    no_words: ["false", "f", "no", "n", "non", "faux", "nein", "falsch", "0", "0.0"]
    # An input needs one column of each group.
    alternatives:
      claims: [[occurrence_date, occurrence_year]]
      movements: [[paid, reserve_change]]
      triangles: [[age, valuation_date, development], [cumulative, incremental, paid, incurred, reported_count, closed_count]]
    inputs:
      policies:
        contract_id: {type: text, about: "The contract. If absent, each row is a contract."}
        start_date: {type: date, about: "First day covered. If absent, `year` and `exposure` are used."}
        end_date: {type: date, about: "Last day covered, or the day after it (see `end_date_covered`). Empty means still in force."}
        year: {type: integer, about: "Calendar year of a row without dates. If absent, the book is one period."}
        exposure: {type: number, about: "Years of cover per vehicle, taken as given. If absent, 1."}
        vehicle_id: {type: text, about: "A named vehicle. If absent, the row is a group."}
        vehicle_count: {type: number, about: "Vehicles in the group. If absent, 1."}
        vehicle_type: {type: text, about: "Looked up in `vehicle_types`. If absent, a motor vehicle."}
        coverage: {type: text, about: "If absent, `all`."}
        segment: {type: text, about: "If absent, `all`."}
        premium: {type: number, about: "Annual premium of the whole row. A negative one reverses the rows under it. With no premium of either kind, there are no loss ratios."}
        claim_count: {type: integer, about: "Claims on the row, in place of a claims input."}
        claim_amount: {type: number, about: "Cost of the claims on the row."}
        transaction_type: {type: code, about: "`new`, `renewal`, `endorsement`, `cancellation` or `reinstatement`. If absent, the row is a situation."}
        booking_date: {type: date, about: "When the transaction was entered. If absent, transactions apply in the order of the file."}
        written_premium: {type: number, about: "What the row charged or refunded, earned evenly over its own dates."}
      claims:
        claim_id: {type: text, about: "The claim. Numbers may recur across contracts."}
        contract_id: {type: text, about: "Required when there are policies."}
        vehicle_id: {type: text, about: "The vehicle, when the policies name it."}
        coverage: {type: text, about: "If absent, `all`."}
        occurrence_date: {type: date, about: "This or `occurrence_year` is required."}
        occurrence_year: {type: integer, about: "Used where there is no occurrence date."}
        report_date: {type: date, about: "If absent, nothing is developed."}
        settlement_date: {type: date, about: "Dates the payment when there are no movements."}
        amount: {type: number, required: true, about: "Incurred cost, before recovery."}
        recovery: {type: number, about: "Taken off the amount, except on a flat-rate claim."}
        liability: {type: number, about: "Share of fault, 0 to 1. If absent, every claim counts."}
        status: {type: code, about: "`open`, `closed` or `closed_without_payment`."}
        flat_rate: {type: boolean, about: "Settled under a convention such as IDA."}
        nature: {type: code, about: "Such as `material` or `bodily`; used by `cost_routing`."}
        snapshot_date: {type: date, about: "Makes the input a loss run: the row shows the claim as it stood on this date."}
        paid: {type: number, about: "In a loss run, the amount paid up to the snapshot, before recovery."}
        payment_date: {type: date, about: "With `claim_rows=payments`, when the row's amount was paid."}
      movements:
        claim_id: {type: text, required: true, about: "The claim."}
        contract_id: {type: text, about: "Needed only where claim numbers recur."}
        coverage: {type: text, about: "Needed only where a claim has several coverages."}
        movement_date: {type: date, required: true, about: "Date of the payment or of the change."}
        paid: {type: number, about: "Amount paid. A recovery is negative."}
        reserve_change: {type: number, about: "Change in the case reserve. Incurred moves by this plus `paid`."}
      triangles:
        triangle: {type: text, about: "Its name. If absent, `all`. See also `triangle_columns`."}
        origin: {type: period, required: true, about: "`2023`, `2023/24`, `2023H1`, `2023Q2`, `2023-04`, or the period's first day."}
        age: {type: integer, about: "Months since the origin began, or periods from 0 or 1. This, `valuation_date` or `development` is required."}
        valuation_date: {type: period, about: "The date of the cell, or its year, quarter or month."}
        development: {type: period, about: "Stands for the age or for the valuation."}
        cumulative: {type: number, about: "This, `incremental` or one of the four measures below is required. An absent cell is unknown."}
        incremental: {type: number, about: "An absent cell, up to the valuation date, is 0."}
        paid: {type: number, about: "Stands for `cumulative`, and gives the triangle `<triangle>/paid`."}
        incurred: {type: number, about: "Likewise gives `<triangle>/incurred`."}
        reported_count: {type: number, about: "Likewise gives `<triangle>/reported_count`."}
        closed_count: {type: number, about: "Likewise gives `<triangle>/closed_count`."}
        premium: {type: number, about: "Earned premium of the origin, for Bornhuetter-Ferguson and Cape Cod."}

    # `key` lists the columns that identify a row. Columns are required unless optional.
    assumptions:
      inflation_indices:
        key: [index_name, year, coverage]
        columns:
          index_name: {type: text}
          year: {type: integer}
          value: {type: number, above: 0}
          coverage: {type: text, optional: true}
      large_loss_thresholds:
        key: [coverage]
        columns: {coverage: {type: text}, threshold: {type: number, above: 0}}
      vehicle_types:
        key: [vehicle_type]
        columns: {vehicle_type: {type: code}, is_motor: {type: boolean}}
      cost_routing:
        key: [coverage, nature]
        columns: {coverage: {type: text}, nature: {type: code}, cost_coverage: {type: text}}
      exclusions:
        key: [column_name, value]
        columns: {column_name: {type: text}, value: {type: text}, reason: {type: text}}
      code_mappings:
        key: [column_name, code]
        columns: {column_name: {type: text}, code: {type: text}, value: {type: text}}
      development_choices:
        key: [triangle]
        columns:
          triangle: {type: text}
          average: {type: code, optional: true, choices: [volume, simple]}
          last_periods: {type: integer, optional: true, min: 1}
          tail_curve: {type: code, optional: true, choices: [none, exponential, inverse_power]}
          tail_factor: {type: number, optional: true, above: 0}
      excluded_link_ratios:
        key: [triangle, origin, age]
        columns: {triangle: {type: text}, origin: {type: text}, age: {type: integer, min: 1}, reason: {type: text}}
      selected_factors:
        key: [triangle, age]
        columns:
          triangle: {type: text}
          age: {type: integer, min: 1}
          factor: {type: number, above: 0}
          reason: {type: text}
      prior_loss_ratios:
        key: [triangle, origin]
        columns: {triangle: {type: text}, origin: {type: text, optional: true}, loss_ratio: {type: number, min: 0}}
      reserve_selections:
        key: [triangle, origin, method]
        columns:
          triangle: {type: text}
          origin: {type: text, optional: true}
          method: {type: code, optional: true}
          weight: {type: number, optional: true, min: 0, max: 1}
          ultimate: {type: number, optional: true}
          reason: {type: text}
      yield_curve:
        key: [years]
        columns: {years: {type: number, min: 0}, rate: {type: number, min: -0.5, max: 1}}
      factor_bands:
        key: [factor, lower_bound]
        columns: {factor: {type: text}, lower_bound: {type: number}, level: {type: text}}
      level_groups:
        key: [factor, value]
        columns: {factor: {type: text}, value: {type: text}, level: {type: text}}
      places:
        key: [factor, level]
        columns:
          factor: {type: text}
          level: {type: text}
          latitude: {type: number, min: -90, max: 90}
          longitude: {type: number, min: -180, max: 180}
      factor_rules:
        key: [factor, coverage, target]
        columns:
          factor: {type: text}
          coverage: {type: text, optional: true}
          target: {type: code, optional: true, choices: [frequency, severity]}
          direction: {type: code, optional: true, choices: [rising, falling]}
          role: {type: code, optional: true, choices: [rated, control]}
          is_age: {type: boolean, optional: true}
      derived_factors:
        key: [factor]
        columns:
          factor: {type: text}
          function: {type: code, choices: [years_since, ratio, difference, least, greatest, prefix]}
          column_name: {type: text}
          argument: {type: text, optional: true}
      relativity_overrides:
        key: [coverage, target, factor, level]
        columns:
          coverage: {type: text}
          target: {type: code, choices: [frequency, severity]}
          factor: {type: text}
          level: {type: text}
          relativity: {type: number, above: 0}
          reason: {type: text}
      scale_levels:
        key: [scale, level]
        columns:
          scale: {type: text}
          level: {type: integer, min: 1, max: 500}
          relativity: {type: number, above: 0}
          is_entry: {type: boolean}
      scale_moves:
        key: [scale, level, claims]
        columns:
          scale: {type: text}
          level: {type: integer}
          claims: {type: integer, min: 0, max: 50}
          next_level: {type: integer}
      risk_types:
        key: [risk]
        columns: {risk: {type: number, above: 0}, share: {type: number, above: 0}}
      loadings:
        key: [coverage]
        columns:
          coverage: {type: text, optional: true}
          safety: {type: number, optional: true, min: 0}
          fixed_cost: {type: number, optional: true, min: 0}
          variable_cost: {type: number, optional: true, min: 0, max: 1}
          commission: {type: number, optional: true, min: 0, max: 1}
          profit: {type: number, optional: true, min: -1, max: 1}
          minimum_premium: {type: number, optional: true, min: 0}
          fee: {type: number, optional: true, min: 0}
          tax: {type: number, optional: true, min: 0, max: 1}
      surcharges:
        key: [column_name, below]
        columns:
          column_name: {type: text}
          below: {type: number}
          surcharge: {type: number, min: 0}
          reason: {type: text}
      rate_changes:
        key: [effective_date, coverage]
        columns:
          effective_date: {type: date}
          change: {type: number, above: -1, max: 2}
          coverage: {type: text, optional: true}
      current_tariff:
        key: [coverage, factor, level]
        columns:
          coverage: {type: text}
          factor: {type: text}
          level: {type: text, optional: true}
          relativity: {type: number, above: 0}
      prior_rates:
        key: [coverage, target, factor, level, second_factor, second_level, third_factor, third_level]
        columns:
          coverage: {type: text}
          target: {type: code, optional: true, choices: [frequency, severity, selected, premium]}
          term: {type: text, optional: true}
          factor: {type: text, optional: true}
          level: {type: text, optional: true}
          lower_bound: {type: number, optional: true}
          upper_bound: {type: number, optional: true}
          second_factor: {type: text, optional: true}
          second_level: {type: text, optional: true}
          second_lower_bound: {type: number, optional: true}
          second_upper_bound: {type: number, optional: true}
          third_factor: {type: text, optional: true}
          third_level: {type: text, optional: true}
          third_lower_bound: {type: number, optional: true}
          third_upper_bound: {type: number, optional: true}
          exposure: {type: number, optional: true}
          relativity: {type: number, above: 0}
      # Without a key, the rows apply in their order.
      tariff_edits:
        key: []
        columns:
          action: {type: code, choices: [set, scale, cap, floor, smooth, merge, drop, limit_change, round]}
          coverage: {type: text, optional: true}
          term: {type: text, optional: true}
          from_level: {type: text, optional: true}
          to_level: {type: text, optional: true}
          value: {type: number, optional: true, min: 0, max: 1000000}
          reason: {type: text}
      rate_targets:
        key: [coverage]
        columns:
          coverage: {type: text, optional: true}
          basis: {type: code, choices: [technical, indicated, change, hold]}
          change: {type: number, optional: true, above: -1, max: 10}

    # The manual and `ratehouse settings` list these first, and then the others by topic.
    first_settings: [factors, severity_factors, valuation_date, tariff_year, max_rejected_share, interactions, coefficient_cap, target_change, max_increase, memory_limit]
    setting_topics:
      records: "Policies, claims and triangles"
      files: "Reading files"
      reserves: "Reserves"
      models: "Frequency and severity"
      large_losses: "Large losses, deductibles and limits"
      credibility: "Experience rating"
      bonus_malus: "Bonus-malus"
      premiums: "Premiums and renewals"
      indication: "The rate indication"
      monitoring: "Price checks and monitoring"
      build: "The build"

    # `reading: true` marks those that the command line applies as it reads files.
    # `monitoring` marks those that monitoring uses: `fixed` by the tariff, `inherited` unless given again, or its `own`.
    settings:
      valuation_date: {topic: records, type: date, monitoring: own, about: "Everything dated later is hidden. Default: the end of the month of the last claim date or, without dates, of the last year."}
      tariff_year: {topic: models, type: integer, min: 1901, max: 2199, about: "The year that prices are for. Default: the year after the valuation."}
      factors: {topic: models, type: list, demo: [zone, activity], monitoring: fixed, about: "Columns of the policies to rate on."}
      severity_factors: {topic: models, type: list, demo: [vehicle_class], monitoring: fixed, about: "Factors of the severity model. Default: `factors`. `none` gives one average cost."}
      max_rejected_share: {topic: records, type: number, default: 0.02, min: 0, max: 1, monitoring: inherited, about: "The build stops if more of an input is rejected, in rows or in money."}
      normalise_ids: {topic: records, type: boolean, default: false, monitoring: inherited, about: "Treat 00042, 42 and 42.0, or ab1 and AB1, as one id."}
      end_date_covered: {topic: records, type: choice, default: auto, choices: [auto, "yes", "no"], monitoring: inherited, about: "Whether a policy row covers its end date. `auto` says no if terms end on their anniversary, or on the day that the next begins."}
      overlapping_rows: {topic: records, type: choice, default: add, choices: [add, replace], monitoring: inherited, about: "Policy rows without a vehicle id that overlap either add up, as in a fleet, or the later one replaces the earlier."}
      claim_rows: {topic: records, type: choice, default: claims, choices: [claims, payments, dearest], monitoring: inherited, about: "A row of the claims is a claim or a payment. `dearest` keeps the dearest of a claim's rows, where `claims` refuses rows that differ."}
      earliest_date: {topic: records, type: date, monitoring: own, about: "No date from this one on is rejected for standing far before the others."}
      latest_date: {topic: records, type: date, monitoring: own, about: "No date up to this one is rejected for standing far after the others."}
      time_zone: {topic: records, type: text, monitoring: inherited, about: "The zone in which a timestamp becomes a date, such as `Europe/Paris`. Default: the zone that the data names, else UTC."}
      triangle_columns: {topic: records, type: list, about: "Columns that name a triangle together, such as `company,line`. Default: `triangle`, or else the columns of text that tell repeated cells apart."}
      development_unit: {topic: records, type: choice, choices: [months, quarters, halves, years], about: "What ages such as 1, 2, 3 count, where a triangle's shape does not tell."}
      measure_values: {topic: records, type: choice, default: cumulative, choices: [cumulative, incremental], about: "What the columns `paid`, `incurred`, `reported_count` and `closed_count` of a triangle hold."}
      date_order: {topic: files, type: choice, choices: [dmy, mdy, ymd], reading: true, about: "Settles dates such as 04/03/2023."}
      decimal_mark: {topic: files, type: choice, choices: [point, comma], reading: true, about: "Settles numbers such as 1,234."}
      serial_dates: {topic: files, type: choice, choices: [excel, sas], reading: true, about: "Settles dates given as numbers under 30000."}
      encoding: {topic: files, type: text, reading: true, about: "Of text files, and of other sources that name none. Default: from the byte-order mark, else UTF-8, else Windows-1252."}
      wide_triangle_values: {topic: files, type: choice, default: cumulative, choices: [cumulative, incremental], reading: true, about: "What the cells of a wide triangle hold."}
      memory_limit: {topic: build, type: text, default: 2.7GB, reading: true, about: "DuckDB's memory. Past it, work spills to disk beside the output. A book without policies or claims takes 1GB by default, and a book of ten factors or more takes 1.6GB, or 2GB from two million rows. `check` takes 1500MB on a large file of policies, when it is given no assumption and no factor."}
      index_growth: {topic: models, type: choice, default: mean, choices: [mean, max], monitoring: fixed, about: "How the growth of several inflation indices is combined."}
      triangle_grain: {topic: reserves, type: choice, default: year, choices: [year, half, quarter, month], about: "Period of the triangles built from claims."}
      fiscal_year_start: {topic: reserves, type: integer, default: 1, min: 1, max: 12, about: "Month in which origin years begin."}
      development_average: {topic: reserves, type: choice, default: volume, choices: [volume, simple], about: "Average of link ratios, unless `development_choices` names the triangle."}
      development_periods: {topic: reserves, type: integer, min: 1, about: "Use only the last n link ratios of each age. Default: all."}
      tail_curve: {topic: reserves, type: choice, default: none, choices: [none, exponential, inverse_power], about: "Curve fitted for the tail."}
      tail_factor: {topic: reserves, type: number, min: 0.01, about: "A given tail. It wins over a curve."}
      prior_loss_ratio: {topic: reserves, type: number, min: 0, about: "Prior ultimate over premium, for triangles of money that `prior_loss_ratios` does not name. Default: Cape Cod's."}
      cape_cod_decay: {topic: reserves, type: number, default: 1, min: 0.01, max: 1, about: "In Cape Cod, the weight of an origin one year away. At 1, all origins share one loss ratio."}
      cape_cod_trend: {topic: reserves, type: number, default: 0, min: -0.5, max: 1, about: "In Cape Cod, the yearly growth of the loss ratio."}
      case_reserve_trend: {topic: reserves, type: number, min: -0.5, max: 1, about: "In Berquist-Sherman, the yearly growth of the cost of a claim. Default: that of the amount paid for each claim closed."}
      clark_age: {topic: reserves, type: integer, min: 1, about: "The age in months at which Clark's curves are cut. Default: the triangle's last age, followed by its tail."}
      earlier_valuation_date: {topic: reserves, type: date, about: "`reserve_roll_forward` starts from the last diagonal up to this date. Default: the one before the latest."}
      develop_known_claims: {topic: reserves, type: boolean, default: true, about: "Where movements or a loss run show the cost of known claims changing, carry that into the tariff."}
      reserving_method: {topic: reserves, type: choice, default: auto, choices: [auto, chain_ladder, bornhuetter_ferguson, benktander, cape_cod, bootstrap, calibrated, clark], about: "The method that is selected, and so feeds the tariff, where `reserve_selections` says nothing. `auto` is the blend on a paid triangle, and Chain Ladder on any other."}
      bootstrap_draws: {topic: reserves, type: integer, default: 1000, min: 0, max: 1000000, about: "Draws per triangle. 0 turns the bootstrap off."}
      bootstrap_budget: {topic: reserves, type: number, default: 50000000, min: 0, about: "Most cells × draws in a build. Triangles past it, in name order, get no bootstrap."}
      backtest_diagonals: {topic: reserves, type: integer, default: 2, min: 0, max: 24, about: "The backtest hides 1, 2, ... up to this many diagonals."}
      seed: {topic: build, type: integer, default: 1, min: 0, about: "Seed of the bootstrap and of the tree yardsticks."}
      band_count: {topic: models, type: integer, default: 8, min: 2, max: 50, about: "Bands of a numeric factor that has over 20 values and no `factor_bands`, in the plain models. If you set it, the tariff takes these bands too, in place of its finer steps."}
      unbanded_factors: {topic: models, type: list, monitoring: fixed, about: "Numeric factors that are codes, and keep a level per value."}
      interactions: {topic: models, type: list, about: "Pairs of factors that always get a two-way table, as `zone:activity`."}
      tariff_detail: {topic: models, type: integer, default: 4, min: 1, max: 5, about: "Trades accuracy for fewer rows of `rate_tables`. 1 has one-way tables only, 2 to 4 add pairs and finer steps, and 5 adds tables of three factors. `tariff_details` shows what each gives."}
      max_pairs: {topic: models, type: integer, default: 12, min: 0, max: 50, about: "Most two-way tables for each coverage and target. Pairs in `interactions` count toward it, and always stay."}
      start_from: {topic: models, type: choice, choices: [current_tariff, premiums], about: "What the fit starts from in a coverage that `prior_rates` does not have: `current_tariff`, or tables recovered from the last year's premiums. Default: nothing."}
      zero_factors: {topic: models, type: list, about: "Factors of the zero part of zero-inflated models. Default: a constant."}
      frequency_model: {topic: models, type: choice, default: auto, choices: [auto, poisson, negative_binomial, negative_binomial_two_step, zero_inflated_poisson, zero_inflated_negative_binomial, hurdle_poisson, hurdle_negative_binomial, poisson_stepwise, poisson_merged, poisson_interactions, poisson_shrunk, poisson_smooth], about: "Forces the frequency model of the tariff. Any but `poisson_smooth` rates numbers in bands."}
      severity_model: {topic: models, type: choice, default: auto, choices: [auto, gamma, lognormal, gamma_shrunk, gamma_smooth], about: "Forces the severity model of the tariff. Any but `gamma_smooth` rates numbers in bands."}
      model_search: {topic: models, type: choice, default: quick, choices: [quick, full], about: "`full` cross-validates every model, adds the tree yardsticks and lifts the bounds on work."}
      folds: {topic: models, type: integer, default: 5, min: 2, max: 20, about: "Cross-validation folds, split by contract."}
      frequency_trend: {topic: models, type: choice, default: none, choices: [none, last_year, fitted], about: "Frequency at the book's average, at its last year's, or on the fitted calendar line."}
      excess_load: {topic: large_losses, type: choice, default: experience, choices: [experience, pareto], about: "Excess cost as observed, or as the generalised Pareto fit expects."}
      policy_limit: {topic: large_losses, type: number, default: 100000000, min: 1, about: "The most that one claim can cost, for the Pareto load."}
      deductibles: {topic: large_losses, type: numbers, default: [100, 250, 500, 1000, 2500], about: "Deductibles to price."}
      current_deductible: {topic: large_losses, type: number, default: 0, min: 0, about: "The deductible that claim amounts are already net of."}
      limits: {topic: large_losses, type: numbers, default: [10000, 50000, 100000, 1000000], about: "Limits to price."}
      credibility_method: {topic: credibility, type: choice, default: auto, choices: [auto, none, buhlmann_straub_relative, poisson_gamma, poisson_gamma_dynamic, jewell], about: "Forces the experience rating of the tariff."}
      credibility_years: {topic: credibility, type: integer, min: 1, about: "Years of experience used. Default: all."}
      credibility_class: {topic: credibility, type: list, about: "The column of the policies that gives Jewell's classes. Default: classes found from the factors."}
      class_count: {topic: credibility, type: integer, default: 4, min: 2, max: 20, about: "Classes to find."}
      jewell_estimator: {topic: credibility, type: choice, default: buhlmann_gisler, choices: [buhlmann_gisler, ohlsson, iterative], about: "Estimator of Jewell's variances."}
      jewell_basis: {topic: credibility, type: choice, default: frequency, choices: [frequency, relative], about: "Jewell on claims per vehicle-year, or on claims over expected claims. It is `relative` whenever Jewell feeds the tariff."}
      severity_credibility: {topic: credibility, type: boolean, default: false, about: "Also apply each contract's severity coefficient."}
      coefficient_floor: {topic: credibility, type: number, min: 0, max: 1, about: "Lowest coefficient. The contracts that have a history are rebalanced."}
      coefficient_cap: {topic: credibility, type: number, min: 1, about: "Highest coefficient. The contracts that have a history are rebalanced."}
      full_credibility_vehicles: {topic: credibility, type: number, default: 50, min: 2, about: "d in the square-root rule."}
      no_credibility_vehicles: {topic: credibility, type: number, default: 1, min: 0, about: "c in the square-root rule."}
      bonus_malus_years: {topic: bonus_malus, type: integer, default: 10, min: 1, max: 50, about: "Years in the bonus-malus tables."}
      bonus_malus_claims: {topic: bonus_malus, type: integer, default: 6, min: 1, max: 50, about: "Claims in the bonus-malus tables."}
      scale_frequency: {topic: bonus_malus, type: number, min: 0.000001, max: 10, about: "Analyse scales at this frequency. Default: the book's."}
      scale_shape: {topic: bonus_malus, type: number, min: 0.01, about: "Analyse scales with this gamma shape. Default: the negative binomial GLM's."}
      designed_scale_levels: {topic: bonus_malus, type: integer, default: 9, min: 2, max: 30, about: "Levels of the scale to design."}
      discount_rate: {topic: bonus_malus, type: number, default: 0.05, min: 0.001, max: 1, about: "For bonus hunger."}
      intensive_use: {topic: bonus_malus, type: list, about: "A column, then its values, that mark rounds and all-travel use in the French clause: `usage,rounds,all_travel`."}
      scale_paths: {topic: bonus_malus, type: choice, default: auto, choices: [auto, all, none], about: "Paths through the scales. `auto` follows a sample of contracts past 500,000 risk-years."}
      premium_principle: {topic: premiums, type: choice, default: expected_value, choices: [net, expected_value, variance, standard_deviation, exponential, zero_utility, mean_value, swiss, esscher, maximal_loss], about: "Gives the safety loading. `expected_value` takes it from `loadings`."}
      risk_aversion: {topic: premiums, type: number, min: 0, about: "Per unit of money, in the variance and exponential principles. Default: 0.01 / the largest capped claim."}
      safety_deviations: {topic: premiums, type: number, default: 0.5, min: 0, about: "Standard deviations of the book's annual loss, in the principle of that name."}
      ruin_probability: {topic: premiums, type: number, default: 0.005, min: 0.000001, max: 0.5, about: "For the ruin reserve."}
      renewal_cap: {topic: premiums, type: number, default: 0.15, min: 0, about: "Largest rise at renewal whose cost the impact tables show."}
      target_change: {topic: premiums, type: number, min: -0.99, max: 10, about: "The overall change that renewal premiums must reach, after their limits. It moves no quote, and no coverage that `rate_targets` names. Default: the tariff's own."}
      max_increase: {topic: premiums, type: number, min: 0, max: 100, about: "The most that a contract's renewal premium may rise, such as 0.15. Default: no limit."}
      max_decrease: {topic: premiums, type: number, min: 0, max: 1, about: "The most that a contract's renewal premium may fall, such as 0.1. Default: no limit."}
      limits_apply_to: {topic: premiums, type: choice, default: coverage, choices: [coverage, contract], about: "Whether `max_increase` and `max_decrease` hold each coverage's premium, or the contract's whole bill."}
      rates_effective_date: {topic: indication, type: date, about: "The day that the new rates start, in the indication and for ages. Default: the first day of the tariff year."}
      rates_period: {topic: indication, type: integer, default: 12, min: 1, max: 60, about: "How many months the new rates will run."}
      policy_term: {topic: indication, type: integer, min: 1, max: 120, about: "The length of a policy's term, in months. Default: for each coverage, the length that two thirds of its policies have, and otherwise 12."}
      on_level_method: {topic: indication, type: choice, default: policy_dates, choices: [policy_dates, parallelogram], about: "How the indication brings premiums to today's rates. Policies without dates always take the parallelogram."}
      year_weights: {topic: indication, type: numbers, about: "Weights of the last years in the indication, oldest first, such as `20,30,50`. Earlier years get none. Default: every year, by its premium."}
      premium_trend: {topic: indication, type: number, default: 0, min: -0.5, max: 1, about: "The yearly growth of the average premium at constant rates, in the indication."}
      loss_trend: {topic: indication, type: number, min: -0.5, max: 1, about: "The yearly growth of the cost per vehicle, in the indication. Default: that of `inflation_indices` and `frequency_trend`."}
      claims_handling: {topic: indication, type: number, default: 0, min: 0, max: 1, about: "The cost of handling claims, as a share of their cost, in the indication."}
      full_credibility_claims: {topic: indication, type: number, default: 1082, min: 1, about: "The number of claims at which the indication is fully credible."}
      monitor_from: {topic: monitoring, type: integer, min: 1901, max: 2199, monitoring: own, about: "In monitoring, the first year to keep. Default: all that are given."}
      false_alarm_rate: {topic: monitoring, type: number, default: 0.05, min: 0.000001, max: 1, monitoring: own, about: "The chance that `price_checks` has an alert though the prices are right, or that monitoring has one though nothing has moved."}
