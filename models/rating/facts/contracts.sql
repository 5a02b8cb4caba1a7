with latest as (
    select
        contract_id,
        min(year) as first_year,
        max(year) as last_year,
        max_by(segment, year) as segment,
        round(max(exposure), 6) as fleet_size
    from {{ ref('ratehouse', 'contract_years') }}
    group by contract_id
)

select
    *,
    {{ banded(
        'fleet_size',
        [
            (1.5, 'one vehicle'), (4.5, '2 to 4'), (9.5, '5 to 9'), (19.5, '10 to 19'), (49.5, '20 to 49'),
            (99.5, '50 to 99'), '100 or more'
        ]
    ) }} as fleet_size_band,
    {{ stable_hash('contract_id') }} as sample_key
from latest
