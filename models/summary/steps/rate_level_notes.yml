models:
  - name: rate_level_notes
    description: Notes on the rate indication.
    columns:
      - name: kind
        description: What the row is.
      - name: topic
        description: The part of the build that it concerns.
      - name: message
        description: In words.
