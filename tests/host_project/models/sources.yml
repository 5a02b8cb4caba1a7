sources:
  - name: raw
    tables:
      - name: claims
        config:
          meta: {external_location: data/claims.csv}
