-- Most situations are alone in their risk and year. Only the others need sorting, so they are set apart here.
with pooled as (
    select distinct covers.contract_id, covers.coverage, covers.year
    from {{ ref('ratehouse', 'claim_covers') }} as covers
    cross join {{ ref('ratehouse', 'book') }} as book
    where
        covers.covered_by = 'contract' and book.claims_name_vehicles
        and {{ any_row(ref('ratehouse', 'claim_covers'), "covered_by = 'contract'") }}
),

situations as {{ inlined() }} (
    select
        situations.*,
        case when pooled.contract_id is null then situations.risk_id else '' end as traced_risk_id,
        pooled.contract_id is not null as is_pooled,
        {{ quick_hash([
            'situations.contract_id', 'situations.coverage', 'situations.year',
            "case when situations.risk_id = '' "
            ~ ('or situations.vehicle_id is null ' if setting('overlapping_rows') == 'replace' else '')
            ~ "then '' else coalesce(situations.vehicle_id, situations.risk_id) end",
        ]) }} as risk_hash
    from {{ ref('ratehouse', 'situation_years') }} as situations
    left join pooled on {{ same('situations', 'pooled', ['contract_id', 'coverage', 'year']) }}
),

shared as (
    select risk_hash from situations
    group by risk_hash
    having count(*) > 1
)

select
    row_number,
    contract_id,
    vehicle_id,
    coverage,
    year,
    traced_risk_id as risk_id,
    segment,
    {{ listed(held_columns()) }}
    surcharge,
    is_intensive_use,
    is_dated,
    is_covered,
    row_start,
    booking_date,
    cover_end,
    first_day,
    last_day,
    year_share,
    vehicles,
    premium,
    earned_premium,
    is_written
from situations
where is_pooled or risk_hash in (select shared.risk_hash from shared)
