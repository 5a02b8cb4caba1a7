{%- set aged = ageing(derivations(), tariff_factors()) %}
{%- set levels = ref('ratehouse', 'factor_levels') %}

with profiles as (
    select distinct coverage, profile_id, segment from {{ ref('ratehouse', 'closing_risks') }}
    where {{ renews_by_profile() }}
),

given as (
    select
        {% for factor in tariff_factors() -%}
        {{ 'profiles.segment' if factor == 'segment' else 'known.level_' ~ loop.index }} as value_{{ loop.index }},
        {% if factor in aged -%}
        split_part(known.renewal_values, '|', {{ aged.index(factor) + 1 }}) as next_{{ loop.index }},
        {% endif -%}
        {% endfor -%}
        profiles.*
    from profiles
    inner join {{ ref('ratehouse', 'row_profiles') }} as known on profiles.profile_id = known.profile_id
),

-- A code for "missing" does not age, and an age that has no level stays as it was.
checked as (
    select
        {% for factor in tariff_factors() if factor in aged -%}
        {% set own, number = 'factor = ' ~ text_literal(factor), tariff_factors().index(factor) + 1 -%}
        value_{{ number }} in (select value from {{ levels }} where {{ own }} and treatment = 'missing code')
        or {{ parse_text('value_' ~ number, 'number') }} is null as stays_{{ number }},
        next_{{ number }} in (select value from {{ levels }} where {{ own }})
        or (select count(lower_bound) from {{ levels }} where {{ own }}) > 0 as is_known_{{ number }},
        {% endfor -%}
        given.*
    from given
)

select
    {% for factor in tariff_factors() -%}
    {% set n = loop.index -%}
    {% if factor in aged -%}
    case when is_known_{{ n }} and not stays_{{ n }} then next_{{ n }} else value_{{ n }} end as value_{{ n }},
    {% else -%}
    value_{{ n }},
    {% endif -%}
    {% endfor -%}
    coverage,
    profile_id,
    segment,
    row_number() over (order by profile_id, segment) as renewal_id,
    cast(
        case
            {% for factor in aged -%}
            {% set n = tariff_factors().index(factor) + 1 -%}
            when not (is_known_{{ n }} or stays_{{ n }}) then {{ text_literal(factor) }}
            {% endfor -%}
            when false then ''
        end as string
    ) as unaged_factor
from checked
