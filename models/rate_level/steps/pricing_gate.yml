models:
  - name: pricing_gate
    description: Loadings and rows of the current tariff that do not fit the book. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong.
