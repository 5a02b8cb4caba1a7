-- A row with a negative premium cancels the rows whose annual premium it brings to 0. Otherwise it only lowers the
-- premium.
with reversible as (
    select * from {{ ref('ratehouse', 'layered_rows') }}
    where transaction_type is null and {{ any_row(ref('ratehouse', 'layered_rows'), 'transaction_type is null') }}
),

{{ layers('reversible') }},

signed as (
    select
        layers.*,
        coalesce(layers.premium < 0, false) as is_reversal,
        round(abs(layers.premium), 2) as size,
        case when policies.start_date is null then policies.exposure end as exposure
    from layers
    inner join {{ ref('ratehouse', 'checked_policies') }} as policies on layers.row_number = policies.row_number
),

-- First, a reversal offsets one row of its own size, so that the other vehicles of a fleet stay.
mirrored as (
    select
        *,
        row_number() over (partition by history, edge, size, is_reversal order by first_day, row_number)
        <= least(
            sum(case when is_reversal then 1 else 0 end) over alike,
            sum(case when is_reversal then 0 else 1 end) over alike
        ) as is_mirrored
    from signed
    window alike as (partition by history, edge, size)
),

-- Then it may offset all that started before it, or all that is left. 1% allows for rounded refunds.
balanced as (
    select
        *,
        row_number() over (
            partition by history, edge order by first_day asc, is_reversal desc, row_number asc
        ) as position,
        is_reversal and not is_mirrored and abs(sum(case when not is_mirrored then premium end) over (
            partition by history, edge order by first_day asc, is_reversal desc, row_number asc rows unbounded preceding
        )) <= 0.01 * size as clears_earlier,
        sum(case when not is_mirrored then premium end) over (partition by history, edge)
        <= 0.01
        * max(case when is_reversal and not is_mirrored then size end) over (partition by history, edge) as clears_all
    from mirrored
),

cancelled as (
    select
        *,
        is_mirrored or coalesce(clears_all, false)
        or coalesce(
            position <= max(case when clears_earlier then position end) over (partition by history, edge), false
        ) as is_cancelled
    from balanced
),

pieces as (
    select
        *,
        sum(case when is_reversal then 0 else 1 end) over stretch = 0 as reverses_nothing,
        abs(sum(case when is_cancelled then premium * coalesce(exposure, 1) end) over stretch) < 1e-6 as leaves_nothing,
        -- Without dates, a reversal takes back its own exposure, and the row keeps the rest.
        case
            when is_cancelled and not is_reversal
                then greatest(exposure - max(case when is_reversal and is_cancelled then exposure end) over stretch, 0)
        end as exposure_left,
        case
            when position = max(case when not is_cancelled and not is_reversal then position end) over stretch
                then sum(case when is_reversal and not is_cancelled then -premium else 0 end) over stretch
            else 0
        end as lowered_by
    from cancelled
    window stretch as (partition by history, edge)
)

select
    {{ situation(
        'policies',
        start_date='case when pieces.exposure is null then pieces.edge end',
        end_date='case when pieces.exposure is null then ' ~ add_days('pieces.next_edge', -1) ~ ' end',
        is_covered='not pieces.is_reversal and (not pieces.is_cancelled or pieces.exposure_left > 0)',
        exposure_share='coalesce(' ~ ratio('pieces.exposure_left', 'pieces.exposure') ~ ', 1)',
        lowered_by='pieces.lowered_by',
        claim_count='case when pieces.edge = pieces.first_day then policies.claim_count else 0 end',
        claim_amount='case when pieces.edge = pieces.first_day then policies.claim_amount end'
    ) }},
    case when pieces.reverses_nothing then 'reverses_nothing' end as doubt
from pieces
inner join {{ ref('ratehouse', 'checked_policies') }} as policies on pieces.row_number = policies.row_number
where
    not (pieces.is_cancelled and pieces.leaves_nothing)
    or (pieces.edge = pieces.first_day and (policies.claim_count > 0 or policies.claim_amount <> 0))
