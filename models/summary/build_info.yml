models:
  - name: build_info
    description: "What this warehouse was built from: version, format version, settings and hashes of the inputs."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: build_info_key
          arguments: {columns: [kind, name]}
          config: {tags: [thorough]}
    columns:
      - name: kind
        data_type: string
        description: Such as `ratehouse`, `setting`, `input`, `reading_format`, `rename`, `input_hash`, `assumption_hash` or `setting_hash`.
      - name: name
        data_type: string
        description: What is recorded.
      - name: value
        data_type: string
        description: As text.
