models:
  - name: rating_gate
    description: Factors past the limits, and bands, places, rules or thresholds that do not fit the book. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
