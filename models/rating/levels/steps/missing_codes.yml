models:
  - name: missing_codes
    description: The numbers of each factor that look like a code for a missing value.
    columns:
      - name: factor
        description: The rating factor.
      - name: number
        description: The code.
