models:
  - name: monitoring_notes
    description: Notes on a monitoring run.
    columns:
      - name: kind
        description: What the row is.
      - name: topic
        description: The part of the build that it concerns.
      - name: message
        description: In words.
