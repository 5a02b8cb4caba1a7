models:
  - name: scale_gate
    description: What is wrong with the scales given. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
