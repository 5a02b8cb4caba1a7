{#- Beside a curve, each of these is a level of its own. #}
{%- set no_values = "('unknown', 'na', 'n/a', '#n/a', 'nan', 'null', 'none', '.', '?', '-')" %}

with given_values as (
    select
        factor, value, min(number) as number, bool_or(number <> raw_number) as is_noisy,
        round(sum(exposure), 6) as exposure
    from {{ ref('ratehouse', 'coverage_values') }}
    group by factor, value
),

bands as (
    select
        *,
        lead(lower_bound) over (partition by factor order by lower_bound) as upper_bound,
        min(lower_bound) over (partition by factor, level) as first_bound
    from {{ assumption('factor_bands') }} as given
),

level_groups as (
    select * from {{ assumption('level_groups') }} as given
),

-- A number that only its noise tells from another goes by the shortest spelling. True and true are one level too.
spelled as (
    select
        *,
        case
            when is_noisy then first_value(value) over (partition by factor, number order by length(value), value)
            when {{ is_truth_word('value') }} then max(value) over (partition by factor, lower(value))
            else value
        end as spelling
    from given_values
),

numeric_factors as (
    select
        factor,
        count(distinct number) > 20 and count(*) filter (where number is null and value <> 'unknown') = 0 as is_banded
    from spelled
    where
        factor not in (select bands.factor from bands)
        and factor not in (select level_groups.factor from level_groups)
        and factor not in {{ coded_factors() }}
        and not (
            {{ 'true' if rates_on_bands() else 'false' }}
            and factor in (select given.factor from {{ assumption('places') }} as given)
        )
    group by factor
    -- A leading zero marks a code, such as a postcode.
    having
        count(distinct number) > 2
        and count(*) filter (
            where (number is null and lower(value) not in {{ no_values }}) or {{ matches('value', '^0[0-9]') }}
        )
        = 0
),

numbers as (
    select
        {{ listed(['factor', 'value', 'exposure'], 'spelled') }}
        case when codes.factor is null then spelled.spelling else {{ code_of('spelled.spelling') }} end as spelling,
        case when codes.factor is null then spelled.number end as number,
        codes.factor is not null as is_code
    from spelled
    left join (
        select * from {{ ref('ratehouse', 'missing_codes') }}
        where
            factor in (select numeric_factors.factor from numeric_factors)
            and factor not in (select given.factor from {{ assumption('places') }} as given)
    ) as codes on {{ same('spelled', 'codes', ['factor', 'number']) }}
),

-- Bands of about equal exposure.
placed as (
    select
        *,
        least({{ setting('band_count') - 1 }}, floor(round({{ setting('band_count') }} * {{ ratio(
            'sum(exposure) over (partition by factor order by number)'
            ~ ' - sum(exposure) over (partition by factor, number) / 2',
            'sum(exposure) over (partition by factor)'
        ) }}, 6))) as band
    from numbers
    where
        number is not null
        and factor in (select numeric_factors.factor from numeric_factors where numeric_factors.is_banded)
),

found as (
    select
        factor,
        value,
        min(number) over band as lower_bound,
        first_value(spelling) over band || ' to ' || last_value(spelling) over band as level
    from placed
    window band as (
        partition by factor, band order by number, value rows between unbounded preceding and unbounded following
    )
)

select
    numbers.factor,
    numbers.value,
    numbers.number,
    numbers.number is not null and numeric_factors.factor is not null as is_quantity,
    coalesce(level_groups.level, twins.level, bands.level, found.level, numbers.spelling) as band,
    case
        when coalesce(level_groups.level, twins.level) is null then coalesce(bands.first_bound, found.lower_bound)
    end as band_start,
    case
        when coalesce(level_groups.level, twins.level) is not null then 'given group'
        when bands.level is not null then 'given band'
        when found.level is not null then 'found band'
        when numbers.is_code then 'missing code'
        else 'as it came'
    end as treatment,
    numbers.exposure
from numbers
left join numeric_factors on numbers.factor = numeric_factors.factor
left join level_groups on {{ same('numbers', 'level_groups', ['factor', 'value']) }}
left join level_groups as twins on numbers.factor = twins.factor and numbers.spelling = twins.value
left join bands
    on
        numbers.factor = bands.factor and numbers.number >= bands.lower_bound
        and coalesce(numbers.number < bands.upper_bound, true)
left join found on {{ same('numbers', 'found', ['factor', 'value']) }}
