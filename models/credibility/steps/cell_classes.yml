models:
  - name: cell_classes
    description: The class found for each cell, and the rule that states it.
    columns:
      - name: coverage
        description: The coverage.
      - name: cell_id
        description: A combination of levels.
      - name: class
        description: Class of similar contracts.
      - name: rule
        description: The levels that make the class.
