models:
  - name: extract_warnings
    description: Signs that an input is not read as it was meant.
    columns:
      - name: warning
        description: Its kind.
      - name: subject
        description: The input.
      - name: message
        description: What was found, and what to do.
