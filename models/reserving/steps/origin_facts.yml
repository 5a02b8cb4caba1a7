models:
  - name: origin_facts
    description: The premium, prior loss ratio and earned share of each origin that has any.
    columns:
      - name: triangle
        description: The triangle.
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: premium
        description: Earned premium, or exposure for a triangle of counts.
      - name: loss_ratio
        description: Prior ultimate over premium.
      - name: earned_share
        description: Of an origin that the valuation date cuts short.
