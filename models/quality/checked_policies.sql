{{ config(materialized='view') }}

select
    policies.row_number,
    case when policies.has_contract_id then policies.contract_id else cast(policies.row_number as string) end as contract_id,
    policies.vehicle_id,
    coalesce(policies.coverage, 'all') as coverage,
    coalesce(policies.segment, 'all') as segment,
    policies.start_date,
    case when policies.end_date < date '2200-01-01' then policies.end_date end as end_date,
    coalesce(policies.end_date >= date '2200-01-01', false) as has_sentinel,
    policies.year,
    coalesce(policies.exposure, 1) as exposure,
    case when policies.vehicle_type in (
        select spelled.vehicle_type from {{ ref('vehicle_spellings') }} as spelled
        where not spelled.is_motor
    ) then 0 else coalesce(policies.vehicle_count, 1) end as vehicles,
    policies.premium,
    policies.claim_count,
    policies.claim_amount,
    {{ listed(held_columns(), 'policies') }}
    policies.surcharge,
    policies.is_intensive_use,
    case
        when policies.format_error is not null then policies.format_error
        when policies.has_contract_id and policies.contract_id is null then 'contract_id: is empty'
        when policies.has_start_date and policies.start_date is null and policies.year is null then 'start_date: is empty'
        when {{ is_sentinel('policies.start_date') }} then 'start_date: "' || cast(policies.start_date as string) || '" is a sentinel, not a date'
        when policies.end_date < policies.start_date then 'end_date: ends before it starts'
        when policies.vehicle_count < 0 then 'vehicle_count: is negative'
        when policies.claim_count < 0 then 'claim_count: is negative'
        when policies.has_claim_count and policies.claim_count is null and {{ 'false' if var('claims', none) else 'true' }} then 'claim_count: is empty'
        when policies.start_date is not null then null
        when policies.has_year and policies.year is null then 'year: is empty'
        when policies.year not between 1901 and 2199 then 'year: "' || cast(policies.year as string) || '" is not a calendar year'
        when policies.has_exposure and policies.exposure is null then 'exposure: is empty'
        when policies.exposure < 0 then 'exposure: is negative'
    end as reason
from {{ ref('input_policies') }} as policies
