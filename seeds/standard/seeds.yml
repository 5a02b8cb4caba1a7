seeds:
  - name: standard_scale_levels
    description: The levels of the scales that ship. Those of minus_one_top are Norberg's, rounded, at a frequency of 0.1474 and a shape of 0.8888.
    config:
      column_types: {scale: string, level: string, relativity: string, is_entry: string}
    columns:
      - name: scale
        description: Its name.
      - name: level
        description: From 1, the best.
      - name: relativity
        description: What the level multiplies the premium by.
      - name: is_entry
        description: Yes for one level.
  - name: standard_scale_moves
    description: The moves of the scales that ship.
    config:
      column_types: {scale: string, level: string, claims: string, next_level: string}
    columns:
      - name: scale
        description: Its name.
      - name: level
        description: Where the year starts.
      - name: claims
        description: In the year, from 0.
      - name: next_level
        description: Where the next year starts.
