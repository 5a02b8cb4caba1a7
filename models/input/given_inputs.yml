models:
  - name: given_policies
    description: The model, source or table that the var `policies` names, as it is.
  - name: given_claims
    description: The model, source or table that the var `claims` names, as it is.
  - name: given_movements
    description: The model, source or table that the var `movements` names, as it is.
  - name: given_triangles
    description: The model, source or table that the var `triangles` names, as it is.
