models:
  - name: assumption_checks
    description: What is wrong with the assumptions. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
