models:
  - name: selection_gate
    description: Stops the build on an edit that matches nothing, or that breaks a direction.
    columns:
      - name: problem
        description: What is wrong.
