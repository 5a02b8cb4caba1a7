with incurred as (
    select
        coverage,
        {{ origin_of('coalesce(' ~ month_number('occurrence_date') ~ ', occurrence_year * 12)') }} as origin_month,
        sum(net_cost) as incurred
    from {{ ref('ratehouse', 'claim_costs') }}
    where input = 'claims'
    group by all
),

measures as (
    select
        coverage,
        origin_month,
        {% for measure in ['paid', 'incurred', 'reported_count', 'reported_cost'] -%}
        max(case when measure = '{{ measure }}' then latest end) as {{ measure }}_latest,
        max(
            case when measure = '{{ measure }}' then latest + reserve end
        ) as {{ measure }}_ultimate{{ ',' if not loop.last }}
        {% endfor %}
    from {{ reserves_of_claims() }} as reserves
    group by coverage, origin_month
),

ultimates as (
    select
        measures.*,
        coalesce(measures.incurred_latest, incurred.incurred, 0) as incurred,
        -- Without movements, known claims are taken at their estimates and only late reports are added.
        coalesce(
            measures.incurred_ultimate,
            coalesce(incurred.incurred, 0)
            * coalesce({{ ratio('measures.reported_cost_ultimate', 'measures.reported_cost_latest') }}, 1)
        ) as ultimate,
        coalesce(
            measures.paid_latest,
            case when count(measures.paid_latest) over (partition by measures.coverage) > 0 then 0 end
        ) as paid
    from measures
    left join incurred on {{ same('measures', 'incurred', ['coverage', 'origin_month']) }}
),

split as (
    select
        *,
        case
            when incurred_ultimate is null then ultimate - incurred
            else ultimate * (1 - coalesce({{ ratio('reported_count_latest', 'reported_count_ultimate') }}, 1))
        end as ibnyr
    from ultimates
)

select
    coverage,
    {{ month_start('origin_month') }} as origin,
    paid,
    incurred - paid as rbns,
    case when incurred_ultimate is null then 0 else ultimate - incurred - ibnyr end as ibner,
    ibnyr,
    ultimate,
    ultimate - coalesce(paid, incurred) as reserve,
    {{ note_columns(first_note({
        'undated_payments': 'paid is null',
        'one_snapshot': 'incurred_ultimate is null and incurred_latest is not null',
        'no_movements': 'incurred_ultimate is null',
    })) }}
from split
