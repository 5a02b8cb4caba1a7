models:
  - name: scale_results
    description: All results on scales. `kind` says which published table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: scale
        description: The bonus-malus scale.
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: level
        description: A level of the factor.
      - name: next_level
        description: The level for the year after.
      - name: claims
        description: Number of claims.
      - name: year
        description: Calendar year.
      - name: is_entry
        description: Whether newcomers start here.
      - name: or_more
        description: Whether the row also stands for more claims.
      - name: relativity
        description: What the level multiplies the premium by.
      - name: stationary_share
        description: Share of the book at the level, in the long run.
      - name: norberg_relativity
        description: Mean hidden risk at the level, given the tariff's classes.
      - name: gilde_sundt_relativity
        description: The best relativity that is linear in the level.
      - name: plain_share
        description: Long-run share, without the tariff's classes.
      - name: plain_norberg_relativity
        description: Norberg's relativity, without the tariff's classes.
      - name: poisson_share
        description: Long-run share, if every driver had the average frequency.
      - name: retention
        description: "Bonus hunger: the loss under which a driver gains by paying it."
      - name: probability
        description: A probability.
      - name: share
        description: Share of the cohort at the level.
      - name: frequency
        description: Ultimate claims per vehicle-year.
      - name: shape
        description: A shape parameter.
      - name: mean_relativity
        description: "In the long run: under 1, the scale loses premium."
      - name: rsap
        description: "Relative stationary average premium: 0 when all are at the best level."
      - name: poisson_rsap
        description: RSAP, if every driver had the average frequency.
      - name: loimaranta_efficiency
        description: "Elasticity of the long-run premium to frequency: 1 is ideal."
      - name: explained_variance
        description: Share of the hidden risk's variance that the scale prices, once rebalanced. Negative if it does harm.
      - name: best_explained_variance
        description: The same, with Norberg's relativities.
