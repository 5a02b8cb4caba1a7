models:
  - name: price_notes
    description: What the checks of the prices found.
    columns:
      - name: kind
        description: As in `build_notes`.
      - name: topic
        description: What it is about.
      - name: message
        description: The sentence.
