{%- set measures = checked_measures() %}
{%- set unrated = checked_columns() %}
{%- set factors = tariff_factors() %}

with {{ pair_entries(ref('ratehouse', 'term_relativities')) }},

profiles as {{ computed_once() }} (
    select * from {{ ref('ratehouse', 'checked_profiles') }}
),

cells as (
    select {{ listed(level_columns(), 'levels') }}profiles.*
    from profiles
    inner join {{ ref('ratehouse', 'cells') }} as levels on {{ same('profiles', 'levels', ['coverage', 'cell_id']) }}
),

{% set cuts = [] if 'year' in factors else [('year', 'year', 'cast(cells.year as string)')] -%}
{% for factor in factors %}{% do cuts.append(('factor', factor, 'cells.level_' ~ loop.index)) %}{% endfor -%}
{% for number, name in unrated.items() %}
    {% do cuts.append(('unrated', name, "coalesce(cells.unrated_" ~ number ~ ", 'unknown')")) %}
{% endfor -%}

by_value as (
    select
        cuts.kind,
        cuts.factor,
        case cuts.number {% for _, _, value in cuts %}when {{ loop.index }} then {{ value }} {% endfor %}end as value,
        cells.coverage,
        cells.year,
        {{ checked_sums() }}
    from cells
    cross join (
        values
        {% for kind, name, _ in cuts %}
        ({{ loop.index }}, '{{ kind }}', {{ text_literal(name) }}){{ ',' if not loop.last }}
        {% endfor %}
    ) as cuts (number, kind, factor)
    group by all
),

unrated_values as (
    select
        coverage, factor, value, {{ without_noise(parse_text('value', 'number')) }} as number,
        round(sum(exposure), 6) as exposure
    from by_value
    where kind = 'unrated'
    group by coverage, factor, value
),

-- A number with many values is cut into eight bands of equal exposure.
placed as (
    select
        *,
        case
            when
                count(number) over whole > 20
                and count(case when number is null and value <> 'unknown' then 1 end) over whole = 0
                and number is not null
                then least(7, floor(round(8 * {{ ratio(
                    'sum(exposure) over (partition by coverage, factor order by number nulls last)'
                    ~ ' - sum(exposure) over (partition by coverage, factor, number) / 2',
                    'sum(case when number is not null then exposure end) over whole'
                ) }}, 6)))
        end as band
    from unrated_values
    window whole as (partition by coverage, factor)
),

named as (
    select
        coverage, factor, value, exposure,
        case
            when band is null then value else first_value(value) over band || ' to ' || last_value(value) over band
        end as level
    from placed
    window band as (
        partition by coverage, factor, band order by number, value
        rows between unbounded preceding and unbounded following
    )
),

-- Ids, names and dates have too little exposure for each of their values.
usable as (
    select coverage, factor from named
    group by coverage, factor
    having count(distinct level) between 2 and least({{ most_checked_levels() }}, sum(exposure) / 20)
),

-- A pair is here for how it holds over the years. Where both targets have it, the frequency's groups are used.
pairs as (
    select coverage, term, factor, second_factor, min(target) as target from doubles
    where
        third_factor is null and coverage in (
            select years.coverage
            from {{ ref('ratehouse', 'coverage_years') }} as years
            group by years.coverage
            having count(*) > 1
        )
    group by coverage, term, factor, second_factor
),

in_pairs as (
    select
        {{ listed(['coverage', 'target', 'term'], 'pairs') }}
        {{ level_of('cells', 'pairs.factor') }} as level,
        {{ level_of('cells', 'pairs.second_factor') }} as second_level,
        cells.year,
        {{ checked_sums() }}
    from cells
    inner join pairs on cells.coverage = pairs.coverage
    group by all
)

select coverage, kind, factor, value as level, year, {{ measures | join(', ') }} from by_value
where kind <> 'unrated'
union all
select sums.coverage, sums.kind, sums.factor, levels.level, sums.year, {{ checked_sums() }}
from by_value as sums
inner join (select coverage, factor, value, level from named) as levels
    on {{ same('sums', 'levels', ['coverage', 'factor', 'value']) }}
semi join usable on {{ same('sums', 'usable', ['coverage', 'factor']) }}
where sums.kind = 'unrated'
group by all
union all
select
    in_pairs.coverage, 'pair' as kind, in_pairs.term as factor, by_pair.entry as level, in_pairs.year,
    {{ checked_sums() }}
from in_pairs
inner join by_pair on {{ same('in_pairs', 'by_pair', ['coverage', 'target', 'term', 'level', 'second_level']) }}
group by all
