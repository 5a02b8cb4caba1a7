models:
  - name: rating_levels
    description: Every level that can be priced, places without exposure included.
    columns:
      - name: factor
        description: The rating factor.
      - name: level
        description: A level of the factor.
      - name: position
        description: The level's place in its table, from 1.
      - name: lower_bound
        description: The row holds the numbers from here. NULL is open, or no number.
      - name: upper_bound
        description: It holds them up to here, not included. NULL is open, or no number.
      - name: band_start
        description: Where its step or band starts.
      - name: is_place
        description: Whether the factor is in `places`.
      - name: latitude
        description: Of a place.
      - name: longitude
        description: Of a place.
      - name: exposure
        description: Motor vehicle-years.
