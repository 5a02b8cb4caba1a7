models:
  - name: method_notes
    description: Notes on fits, fallbacks and what was skipped.
    columns:
      - name: kind
        description: What the row is.
      - name: topic
        description: The part of the build that it concerns.
      - name: message
        description: In words.
