models:
  - name: figure_warnings
    description: Figures of the inputs that are unlikely to mean what they say.
    columns:
      - name: warning
        description: The kind of warning.
      - name: subject
        description: What it is about.
      - name: message
        description: The sentence.
