models:
  - name: fitted_selection
    description: By coverage, its terms after the edits, before the base rate is solved.
    columns:
      - name: coverage
        description: The coverage.
      - name: rates
        description: The rows of its terms.
      - name: changes
        description: What each edit multiplied each row by.
      - name: rules
        description: The bounds on experience, and what the base rates need.
      - name: matches
        description: The edits that found something to apply to.
      - name: reversals
        description: The edits that break a direction.
      - name: undone
        description: The caps and floors that a pair takes some risks past.
