{{ config(materialized='view') }}

with given as {{ inlined() }} (
    select
        *,
        coalesce(triangle, 'all') as name,
        -- No age is 1901 months, so such a number is a calendar period.
        case
            when age is null then coalesce(valuation_date, development) when age > 1900 then cast(age as string)
        end as period
    from {{ ref('ratehouse', 'input_triangles') }}
),

cells as {{ inlined() }} (
    select
        {{ listed(
            ['row_number', 'name', 'age', 'cumulative', 'incremental', 'premium', 'format_error'] + triangle_measures(),
            'given'
        ) }}
        coalesce(origins.meant, given.origin) as origin,
        coalesce(periods.meant, given.period) as stated
    from given
    left join {{ ref('ratehouse', 'numbered_periods') }} as origins
        on given.name = origins.triangle and given.origin = origins.given
    left join {{ ref('ratehouse', 'numbered_periods') }} as periods
        on given.name = periods.triangle and given.period = periods.given and periods.grain <> 'years'
),

-- Each spelling is read once.
origins as (
    select
        origin,
        {{ period_grain('origin') }} as grain,
        {{ period_month('origin') }} as first_month,
        {{ split_year_month('origin') }} as split_month
    from (
        select origin from given
        union distinct
        select meant as origin from {{ ref('ratehouse', 'numbered_periods') }}
    ) as spellings
),

stated as (
    select
        stated,
        case
            when {{ matches('stated', '(?i)^([0-9]{1,3}|1[0-8][0-9][0-9])(\\.0+)? ?(m|mo|mths?|months?|mois)?$') }}
                then cast(cast({{ replace_all('stated', '[^0-9.]', '') }} as double) as bigint)
        end as lag,
        {{ matches('stated', '(?i)^[0-9.]+ ?m[a-z]*$') }} as is_in_months,
        coalesce(
            {{ period_grain('stated') }}, case when {{ parse_text('stated', 'date') }} is not null then 'day' end
        ) as grain,
        coalesce({{ period_month('stated') }}, {{ month_number(parse_text('stated', 'date')) }}) as first_month,
        {{ split_year_month('stated') }} as split_month
    from (
        select period as stated from given
        union distinct
        select meant as stated from {{ ref('ratehouse', 'numbered_periods') }}
    ) as spellings
)

select
    cells.row_number,
    cells.name as triangle,
    cells.origin as origin_text,
    origins.grain as origin_grain,
    origins.first_month as origin_month,
    origins.split_month as split_origin_month,
    case when cells.age <= 1900 then cells.age else stated.lag end as lag,
    coalesce(stated.is_in_months, false) as is_in_months,
    cells.stated as period_text,
    case when stated.lag is null then stated.grain end as period_grain,
    case when stated.lag is null then stated.first_month end as period_month,
    stated.split_month as split_period_month,
    {{ listed(['cumulative', 'incremental'] + triangle_measures(), 'cells') }}
    cells.premium,
    cells.format_error
from cells
left join origins on cells.origin = origins.origin
left join stated on cells.stated = stated.stated
