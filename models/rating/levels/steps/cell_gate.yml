models:
  - name: cell_gate
    description: Cells past their limit. Any row stops the build.
    columns:
      - name: problem
        description: What is wrong, and what to do.
