models:
  - name: quality_warnings
    description: What looks suspicious in the book.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: quality_warnings_key
          arguments: {columns: [warning, subject]}
          config: {tags: [thorough]}
    columns:
      - name: warning
        data_type: string
        description: The kind of warning.
      - name: subject
        data_type: string
        description: What the warning is about.
      - name: message
        data_type: string
        description: In words.
