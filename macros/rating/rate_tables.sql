{# A risk's relativities, from rows shaped as rate_tables. The cells and the stored `quote` macro both come from here. #}

{% macro cell_term() %}{% do return('cell adjustment') %}{% endmacro %}

{% macro term_name(factor, second_factor) -%}
    case
        when {{ second_factor }} is not null then {{ factor }} || ':' || {{ second_factor }}
        when {{ factor }} in ('base', '{{ cell_term() }}') then {{ factor }} || ' (factor)'
        else {{ factor }}
    end
{%- endmacro %}

{# Continues a `with` clause. The last step, `by_pair`, has the entry of each pair for each two levels. #}
{% macro pair_entries(tables) -%}
    {% set term = ['coverage', 'target', 'term'] -%}
    singles as (
        select * from {{ tables }}
        where factor is not null and second_factor is null and term <> '{{ cell_term() }}'
    ),

    doubles as (
        select * from {{ tables }}
        where second_factor is not null
    ),

    sides as (
        select {{ listed(term) }}factor, level, lower_bound, upper_bound from doubles
        union distinct
        select {{ listed(term) }}second_factor as factor, second_level as level, second_lower_bound as lower_bound, second_upper_bound as upper_bound from doubles
    ),

    -- The levels that each row or column of a pair holds.
    members as (
        select {{ listed(term + ['factor', 'level'], 'sides') }}sides.level as member from sides
        where coalesce(sides.lower_bound, sides.upper_bound) is null
        union all
        select {{ listed(term + ['factor', 'level'], 'sides') }}singles.level as member
        from (select * from sides where coalesce(lower_bound, upper_bound) is not null) as sides
        inner join singles on {{ same('sides', 'singles', ['coverage', 'target', 'factor']) }}
        where
            coalesce(singles.lower_bound, singles.upper_bound) is not null
            and coalesce(singles.lower_bound, -1e300) >= coalesce(sides.lower_bound, -1e300)
            and coalesce(singles.upper_bound, 1e300) <= coalesce(sides.upper_bound, 1e300)
    ),

    by_pair as (
        select {{ listed(term, 'doubles') }}one.member as level, other.member as second_level, doubles.relativity,
            doubles.level || ':' || doubles.second_level as entry
        from doubles
        inner join members as one on {{ same('doubles', 'one', term + ['factor', 'level']) }}
        inner join members as other
            on {{ same('doubles', 'other', term) }} and doubles.second_factor = other.factor and doubles.second_level = other.level
    )
{%- endmacro %}

{#
    `risks` has coverage, level_1, level_2... and a `cell_id`, which may be NULL. `key` identifies its rows within a coverage.
    The level '' is priced at its factor's average. An adjustment is all that goes beyond the one-way terms.
#}
{% macro with_relativities(risks, key, tables) -%}
    {% set term = ['coverage', 'target', 'term'] -%}
    with {{ pair_entries(tables) }},

    by_level as (
        select
            coverage,
            factor,
            level,
            max(case when target = 'frequency' then relativity end) as frequency,
            max(case when target = 'severity' then relativity end) as severity,
            max(case when target = 'severity' then excess_relativity end) as excess
        from (
            select coverage, target, factor, level, relativity, excess_relativity from singles
            union all
            select
                coverage, target, factor, '' as level,
                {{ ratio('sum(exposure * relativity)', 'sum(exposure)') }} as relativity,
                {{ ratio('sum(exposure * relativity)', 'sum(exposure * relativity / excess_relativity)') }} as excess_relativity
            from singles
            group by coverage, target, factor
        ) as levels
        group by coverage, factor, level
    ),

    asked_pairs as (
        select
            {{ listed(term, 'pairs') }}
            {{ level_of('risks', 'pairs.factor') }} as level,
            {{ level_of('risks', 'pairs.second_factor') }} as second_level,
            risks.{{ key }} as risk
        from {{ risks }} as risks
        inner join (select distinct {{ listed(term) }}factor, second_factor from doubles) as pairs on risks.coverage = pairs.coverage
    ),

    adjustments as (
        select
            coverage,
            risk,
            exp(sum(case when target = 'frequency' then ln(relativity) else 0 end)) as frequency,
            exp(sum(case when target = 'severity' then ln(relativity) else 0 end)) as severity
        from (
            select asked_pairs.coverage, asked_pairs.target, asked_pairs.risk, by_pair.relativity
            from asked_pairs
            inner join by_pair on {{ same('asked_pairs', 'by_pair', term + ['level', 'second_level']) }}
            union all
            select risks.coverage, cells.target, risks.{{ key }} as risk, cells.relativity
            from {{ risks }} as risks
            inner join {{ tables }} as cells on risks.coverage = cells.coverage and risks.cell_id = cells.position
            where cells.term = '{{ cell_term() }}'
        ) as parts
        group by coverage, risk
    )

    select
        {% for target in ['frequency', 'severity'] -%}
        coalesce(adjustments.{{ target }}, 1) as {{ target }}_adjustment,
        coalesce(adjustments.{{ target }}, 1)
        {%- for factor in tariff_factors() %} * coalesce(factor_{{ loop.index }}.{{ target }}, 1){% endfor %} as {{ target }}_relativity,
        {% endfor -%}
        coalesce(bases.excess_relativity, 1)
        {%- for factor in tariff_factors() %} * coalesce(factor_{{ loop.index }}.excess, 1){% endfor %} as excess_relativity,
        risks.*
    from {{ risks }} as risks
    left join (select * from {{ tables }} where factor is null and target = 'severity') as bases on risks.coverage = bases.coverage
    {% for factor in tariff_factors() -%}
    left join (select * from by_level where factor = {{ text_literal(factor) }}) as factor_{{ loop.index }}
        on risks.coverage = factor_{{ loop.index }}.coverage and risks.level_{{ loop.index }} = factor_{{ loop.index }}.level
    {% endfor -%}
    left join adjustments on risks.coverage = adjustments.coverage and risks.{{ key }} = adjustments.risk
{%- endmacro %}

{% macro level_of(risks, factor) -%}
    case {{ factor }} {% for name in tariff_factors() %}when {{ text_literal(name) }} then {{ risks }}.level_{{ loop.index }} {% else %}when '' then '' {% endfor %}end
{%- endmacro %}

{#
    The relativity that current_tariff gives each piece of a factor that it names, or NULL if it has none.
    Its rows for a factor name bands if they all can, and otherwise levels.
#}
{% macro current_relativities() -%}
    (
        select
            named.coverage,
            named.factor,
            pieces.piece,
            case when named.has_bands then pieces.band else pieces.level end as level,
            given.relativity
        from (
            select given.coverage, given.factor, count(bands.band) = count(*) as has_bands
            from {{ assumption('current_tariff') }} as given
            left join (select distinct factor, band from {{ ref('ratehouse', 'level_pieces') }}) as bands on given.factor = bands.factor and given.level = bands.band
            group by given.coverage, given.factor
        ) as named
        inner join {{ ref('ratehouse', 'level_pieces') }} as pieces on named.factor = pieces.factor
        left join {{ assumption('current_tariff') }} as given
            on {{ same('named', 'given', ['coverage', 'factor']) }} and given.level = case when named.has_bands then pieces.band else pieces.level end
    )
{%- endmacro %}
