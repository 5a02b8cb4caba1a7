models:
  - name: renewal_bills
    description: Each contract's premiums over all its coverages, before fees and tax. A coverage that has no renewal premium is left out.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: renewal_bills_key
          arguments: {columns: [contract_id]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverages
        data_type: bigint
        description: How many it has.
      - name: current_premium
        data_type: double
        description: Annual premium today.
      - name: technical_premium
        data_type: double
        description: The commercial premium that there would be without edits or targets.
      - name: commercial_premium
        data_type: double
        description: At the selected rates, before any limit. A held coverage that cannot be quoted counts at today's premium.
      - name: renewal_premium
        data_type: double
        description: After the targets and the limits.
      - name: renewal_change
        data_type: double
        description: Renewal over current premium, less 1.
      - name: renewal_limit
        data_type: string
        description: The limit that holds the bill, or one of its coverages. `max_increase` comes first, then `max_decrease`, then `minimum_premium`.
