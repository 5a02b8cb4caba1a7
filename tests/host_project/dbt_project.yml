# A project that installs Ratehouse beside models of its own. Its test adds the data, and a namesake of every model.
name: host
profile: host
flags: {send_anonymous_usage_stats: false}

vars:
  ratehouse:
    policies: "{{ ref('host', 'staged_policies') }}"
    claims: staged_claims
    assumptions: [cost_routing, exclusions, inflation_indices, large_loss_thresholds, vehicle_types]
    factors: [zone]
    valuation_date: "2024-06-30"
    max_rejected_share: 1

models:
  host: {+materialized: view}
  ratehouse: {+schema: pricing}

seeds:
  ratehouse: {+schema: pricing}
