models:
  - name: build_notes
    description: Everything that was rejected, excluded, assumed, skipped or replaced by a fallback, and every warning.
    config:
      contract: {enforced: true}
    columns:
      - name: kind
        data_type: string
        description: "`rejected`, `warning`, `excluded`, `assumed`, `fallback` or `skipped`."
      - name: topic
        data_type: string
        description: The part of the build that it concerns.
      - name: message
        data_type: string
        description: In words.
      - name: is_aside
        data_type: boolean
        description: It concerns a model that sets no price and no reserve. The summary only counts these notes.
      - name: code
        data_type: string
        description: What happened, for programs to read. A code is kept in later releases, and its wording may change.
      - name: subject
        data_type: string
        description: The coverage, factor or year that tells the note from others of its code.
      - name: plain_message
        data_type: string
        description: A warning or a rejection as a committee reads it. It is NULL for one that bears on no price.
      - name: stake
        data_type: double
        description: Roughly the money that it puts in doubt, where that can be told.
