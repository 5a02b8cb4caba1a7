models:
  - name: rating_gate
    description: Factors past the limits, and rating assumptions that match nothing. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
