{{ config(enabled=is_monitoring()) }}

with asked as (
    select distinct factor, level as value, {{ without_noise(parse_text('level', 'number')) }} as number
    from ({{ by_factor(ref('ratehouse', 'monitored_profiles'), []) }}) as profiles
),

known as (
    {% for tariff in tariff_names() -%}
    select '{{ tariff }}' as tariff, factor, value, level, lower_bound, treatment from {{ tariff_table('factor_levels', tariff) }}
    union all
    -- A place can have a rate without ever having had a risk.
    select distinct '{{ tariff }}' as tariff, factor, level as value, level, cast(null as double) as lower_bound, 'rated' as treatment
    from {{ tariff_table('rate_tables', tariff) }}
    where latitude is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

levels as (
    select tariff, factor, level, min(lower_bound) as lower_bound, max(treatment) as treatment from known
    where treatment <> 'rated'
    group by tariff, factor, level
),

-- A code may have gone through a column of floats, as 3.0 for 3.
names as (
    select tariff, factor, name, min_by(level, {{ ranking(['priority', 'level']) }}) as level
    from (
        select tariff, factor, value as name, level, 1 as priority from known
        union all
        select levels.tariff, levels.factor, given.value as name, levels.level, 2 as priority
        from {{ assumption('level_groups') }} as given
        inner join levels on {{ same('given', 'levels', ['factor', 'level']) }} and levels.tariff = 'monitored_tariff'
        union all
        select tariff, factor, level as name, level, 3 as priority from levels
        union all
        select tariff, factor, {{ code_of('value') }} as name, level, 4 as priority from known
        union all
        select tariff, factor, level || '.0' as name, level, 5 as priority from known
        where treatment = 'missing code'
    ) as candidates
    group by tariff, factor, name
),

ranges as (
    select
        tariff, factor, level,
        case when lag(lower_bound) over steps is not null then lower_bound end as lower_bound,
        lead(lower_bound) over steps as upper_bound
    from levels
    where lower_bound is not null and not (tariff = 'monitored_tariff' and factor in (select given.factor from {{ assumption('factor_bands') }} as given))
    window steps as (partition by tariff, factor order by lower_bound)
    union all
    select levels.tariff, levels.factor, levels.level, bands.lower_bound, bands.upper_bound
    from (select *, lead(lower_bound) over (partition by factor order by lower_bound) as upper_bound from {{ assumption('factor_bands') }} as given) as bands
    inner join levels on {{ same('bands', 'levels', ['factor', 'level']) }} and levels.tariff = 'monitored_tariff'
)

select
    factors.tariff,
    asked.factor,
    asked.value,
    coalesce(named.level, ranges.level, coded.level) as level,
    case when named.level is null and asked.number not between fitted.least_usual and fitted.most_usual then fitted.fitted_range end as far_from
from asked
inner join (select distinct tariff, factor from levels) as factors on asked.factor = factors.factor
left join names as named on {{ same('factors', 'named', ['tariff', 'factor']) }} and asked.value = named.name
left join ranges
    on
        {{ same('factors', 'ranges', ['tariff', 'factor']) }}
        and asked.number >= coalesce(ranges.lower_bound, -1e300) and asked.number < coalesce(ranges.upper_bound, 1e300)
left join ({{ fitted_ranges(tariff_table('factor_levels')) }}) as fitted on asked.factor = fitted.factor and factors.tariff = 'monitored_tariff'
left join names as coded on {{ same('factors', 'coded', ['tariff', 'factor']) }} and {{ code_of('asked.value') }} = coded.name
