models:
  - name: rejection_gate
    description: Why too much of an input is rejected. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
