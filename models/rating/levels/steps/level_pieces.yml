models:
  - name: level_pieces
    description: The part of each level that lies in each band, numbered for the fits.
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
      - name: is_place
        description: Whether the factor is in `places`.
      - name: latitude
        description: Of a place.
      - name: longitude
        description: Of a place.
      - name: band
        description: The level that the plain models fit it at.
      - name: band_start
        description: Where the band starts.
      - name: is_whole
        description: Whether its numbers and bounds are whole.
      - name: level_number
        description: The level's rank by name.
      - name: piece
        description: Its number within the factor, from 0.
