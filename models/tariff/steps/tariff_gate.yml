models:
  - name: tariff_gate
    description: Pricing assumptions that cannot be applied. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
