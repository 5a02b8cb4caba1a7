models:
  - name: class_rules
    description: The classes found from the factors, stated as rules. They are Jewell's classes, unless `credibility_class` names a column.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: class_rules_key
          arguments: {columns: [coverage, class, rule]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: class
        data_type: string
        description: Class of similar contracts.
      - name: rule
        data_type: string
        description: The levels that make the class.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: frequency
        data_type: double
        description: Ultimate claims per vehicle-year.
