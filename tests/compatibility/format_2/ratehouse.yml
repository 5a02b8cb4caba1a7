# `ratehouse build` reads this file. Paths are relative to it.
policies: policies.csv
claims: claims.csv
assumptions: assumptions
output: book.duckdb
rename: {}
settings:
  # Everything dated later is hidden. Default: the end of the month of the last claim date or, without dates, of the last year.
  valuation_date: "2024-06-30"
  # The year that prices are for. Default: the year after the valuation.
  # tariff_year:
  # Columns of the policies to rate on.
  factors: ["zone"]
  # Factors of the severity model. Default: `factors`. `none` gives one average cost.
  # severity_factors:
  # The build stops if more of an input is rejected, in rows or in money.
  max_rejected_share: 1.0
  # Treat 00042, 42 and 42.0, or ab1 and AB1, as one id.
  # normalise_ids: false
  # Settles dates such as 04/03/2023.
  # date_order:
  # Settles numbers such as 1,234.
  # decimal_mark:
  # Settles dates given as numbers under 30000.
  # serial_dates:
  # Of text files. Default: from the byte-order mark, else UTF-8, else Windows-1252.
  # encoding:
  # What the cells of a wide triangle hold.
  # wide_triangle_values: "cumulative"
  # DuckDB's memory. Past it, work spills to disk beside the output. Triangles alone, up to 6 million cells, take 1GB by default, and a book of ten factors or more takes 2GB.
  # memory_limit: "2.7GB"
  # How the growth of several inflation indices is combined.
  # index_growth: "mean"
  # Period of the triangles built from claims.
  # triangle_grain: "year"
  # Month in which origin years begin.
  # fiscal_year_start: 1
  # Average of link ratios, unless `development_choices` names the triangle.
  # development_average: "volume"
  # Use only the last n link ratios of each age. Default: all.
  # development_periods:
  # Curve fitted for the tail.
  # tail_curve: "none"
  # A given tail. It wins over a curve.
  # tail_factor:
  # Prior ultimate over premium, for triangles of money that `prior_loss_ratios` does not name. Default: Cape Cod's.
  # prior_loss_ratio:
  # The method that feeds the tariff.
  # reserving_method: "chain_ladder"
  # Draws per triangle. 0 turns the bootstrap off.
  # bootstrap_draws: 1000
  # Most cells × draws in a build. Triangles past it, in name order, get no bootstrap.
  # bootstrap_budget: 50000000
  # The backtest hides 1, 2, ... up to this many diagonals.
  # backtest_diagonals: 2
  # Seed of the bootstrap and of the tree yardsticks.
  # seed: 1
  # Bands of a numeric factor that has over 20 values and no `factor_bands`, in the plain models. If you set it, the tariff takes these bands too, in place of its finer steps.
  # band_count: 8
  # Numeric factors that are codes, and keep a level per value.
  # unbanded_factors:
  # Pairs of factors that always get a two-way table, as `zone:activity`.
  # interactions:
  # Most two-way tables for each coverage and target. Pairs in `interactions` count toward it, and always stay.
  # max_pairs: 12
  # Factors of the zero part of zero-inflated models. Default: a constant.
  # zero_factors:
  # Forces the frequency model of the tariff. Any but `poisson_smooth` rates numbers in bands.
  # frequency_model: "auto"
  # Forces the severity model of the tariff. Any but `gamma_smooth` rates numbers in bands.
  # severity_model: "auto"
  # `full` cross-validates every model, adds the tree yardsticks and lifts the bounds on work.
  # model_search: "quick"
  # Cross-validation folds, split by contract.
  # folds: 5
  # Frequency at the book's average, at its last year's, or on the fitted calendar line.
  # frequency_trend: "none"
  # Excess cost as observed, or as the generalised Pareto fit expects.
  # excess_load: "experience"
  # The most that one claim can cost, for the Pareto load.
  # policy_limit: 100000000
  # Deductibles to price.
  # deductibles: [100, 250, 500, 1000, 2500]
  # The deductible that claim amounts are already net of.
  # current_deductible: 0
  # Limits to price.
  # limits: [10000, 50000, 100000, 1000000]
  # Forces the experience rating of the tariff.
  # credibility_method: "auto"
  # Years of experience used. Default: all.
  # credibility_years:
  # The column of the policies that gives Jewell's classes. Default: classes found from the factors.
  # credibility_class:
  # Classes to find.
  # class_count: 4
  # Estimator of Jewell's variances.
  # jewell_estimator: "buhlmann_gisler"
  # Jewell on claims per vehicle-year, or on claims over expected claims. It is `relative` whenever Jewell feeds the tariff.
  # jewell_basis: "frequency"
  # Also apply each contract's severity coefficient.
  # severity_credibility: false
  # Lowest coefficient. The book is rebalanced.
  # coefficient_floor:
  # Highest coefficient. The book is rebalanced.
  # coefficient_cap:
  # d in the square-root rule.
  # full_credibility_vehicles: 50
  # c in the square-root rule.
  # no_credibility_vehicles: 1
  # Years in the bonus-malus tables.
  # bonus_malus_years: 10
  # Claims in the bonus-malus tables.
  # bonus_malus_claims: 6
  # Analyse scales at this frequency. Default: the book's.
  # scale_frequency:
  # Analyse scales with this gamma shape. Default: the negative binomial GLM's.
  # scale_shape:
  # Levels of the scale to design.
  # designed_scale_levels: 9
  # For bonus hunger.
  # discount_rate: 0.05
  # A column, then its values, that mark rounds and all-travel use in the French clause: `usage,rounds,all_travel`.
  # intensive_use:
  # Paths through the scales. `auto` follows a sample of contracts past 500,000 risk-years.
  # scale_paths: "auto"
  # Gives the safety loading. `expected_value` takes it from `loadings`.
  # premium_principle: "expected_value"
  # Per unit of money, in the variance and exponential principles. Default: 0.01 / the largest capped claim.
  # risk_aversion:
  # Standard deviations of the book's annual loss, in the principle of that name.
  # safety_deviations: 0.5
  # For the ruin reserve.
  # ruin_probability: 0.005
  # Largest rise at renewal whose cost the impact tables show.
  # renewal_cap: 0.15
