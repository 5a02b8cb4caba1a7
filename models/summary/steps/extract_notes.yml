models:
  - name: extract_notes
    description: What was assumed about the layout of the inputs.
    columns:
      - name: kind
        description: Always `assumed`.
      - name: topic
        description: The input.
      - name: message
        description: What was assumed.
