-- Types are matched once per spelling, not once per row.
with spellings as (
    select distinct vehicle_type from {{ ref('ratehouse', 'input_policies') }}
    where vehicle_type is not null
)

select
    spellings.vehicle_type,
    coalesce(types.is_motor, true) as is_motor,
    types.vehicle_type is not null as is_listed
from spellings
left join {{ assumption('vehicle_types') }} as types
    on types.vehicle_type = {{ as_code('spellings.vehicle_type') }}
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
