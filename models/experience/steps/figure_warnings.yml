models:
  - name: figure_warnings
    description: Figures of the inputs that are unlikely to mean what they say.
    columns:
      - name: note
        description: A code and its figures, as JSON.
