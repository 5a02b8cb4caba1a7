models:
  - name: factor_values
    description: Each value of each factor, with the band or group that it falls in.
    columns:
      - name: factor
        description: The rating factor.
      - name: value
        description: As in the policies.
      - name: number
        description: The value, if it is a number.
      - name: is_quantity
        description: Whether it is a number that measures something, and no code.
      - name: band
        description: The level that the plain models fit it at.
      - name: band_start
        description: Where the band starts.
      - name: treatment
        description: How it got its band.
      - name: exposure
        description: Motor vehicle-years.
