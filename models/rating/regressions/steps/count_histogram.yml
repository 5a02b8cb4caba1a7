models:
  - name: count_histogram
    description: "Risks by cell, year, fold, claim count and bucket of exposure: what the count models are fitted on."
    columns:
      - name: coverage
        description: The coverage.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
      - name: year
        description: Calendar year.
      - name: fold
        description: Cross-validation fold, by contract.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: bucket
        description: Risks of one bucket have nearly the same exposure.
      - name: risks
        description: Number of risk-years.
      - name: reported_exposure
        description: Exposure × the share of its claims reported so far.
      - name: exposure
        description: Motor vehicle-years.
