models:
  - name: reserving_gate
    description: Reserving choices that match nothing. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
