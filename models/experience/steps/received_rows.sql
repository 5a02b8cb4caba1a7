{{ config(materialized='view') }}

select 'policies' as input, row_number, premium as amount, claim_count, claim_amount
from {{ ref('input_policies') }}
union all
select 'claims' as input, row_number, amount, null as claim_count, null as claim_amount
from {{ ref('input_claims') }}
union all
select 'movements' as input, row_number, paid as amount, null as claim_count, null as claim_amount
from {{ ref('input_movements') }}
union all
select 'triangles' as input, row_number, coalesce(cumulative, incremental) as amount, null as claim_count, null as claim_amount
from {{ ref('input_triangles') }}
