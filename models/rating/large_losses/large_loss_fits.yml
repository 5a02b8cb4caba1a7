models:
  - name: large_loss_fits
    description: A generalised Pareto law above the threshold, and a suggested threshold.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: large_loss_fits_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: threshold
        data_type: double
        description: The amount above which claims are large.
      - name: basis
        data_type: string
        description: Whether the threshold was `given`, or is only `suggested`.
      - name: suggested_threshold
        data_type: double
        description: The lowest high quantile above which the law fits.
      - name: claims_above
        data_type: bigint
        description: Claims above the threshold.
      - name: scale
        data_type: double
        description: Of the law.
      - name: shape
        data_type: double
        description: "Of the law: from 1, its mean is infinite."
      - name: distance
        data_type: double
        description: Kolmogorov-Smirnov distance between the law and the claims.
      - name: observed_excess
        data_type: double
        description: Total above the threshold, as observed.
      - name: expected_excess
        data_type: double
        description: Total above the threshold that the law expects, up to `policy_limit`.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
