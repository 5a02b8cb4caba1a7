{# Branches of a gate: rows of an assumption that match nothing, and so would be ignored without a word. #}

{# A note on the row of an assumption that has these values. #}
{% macro row_note(code, name) -%}
    {{ note(code, assumption=text_literal(name), row="concat_ws(', ', " ~ varargs | join(', ') ~ ')') }}
{%- endmacro %}

{% macro unmatched_coverages(name) -%}
    select {{ note('not_a_coverage', assumption=text_literal(name), coverage='coverage') }} as problem
    from {{ assumption(name) }} as given
    where
        coverage is not null
        and coverage not in (select known.coverage from {{ ref('ratehouse', 'coverage_years') }} as known)
        and coverage not in (select known.coverage from {{ ref('ratehouse', 'index_factors') }} as known)
        and (select book.policy_rows + book.claim_rows from {{ ref('ratehouse', 'book') }} as book) > 0
{%- endmacro %}

{% macro unmatched_levels(name) -%}
    select {{ row_note('not_a_level', name, 'coverage', 'factor', 'level') }} as problem
    from {{ assumption(name) }} as given
    where
        {{ "factor <> 'intercept' and" if name == 'current_tariff' }}
        not exists (
            select 1
            from {{ ref('ratehouse', 'rating_levels') }} as known
            where {{ same('given', 'known', ['factor', 'level']) }}
        )
        {% if name == 'current_tariff' -%}
        and not exists (
            select 1
            from {{ ref('ratehouse', 'level_pieces') }} as known
            where given.factor = known.factor and given.level = known.band
        )
        {%- endif %}
{%- endmacro %}
