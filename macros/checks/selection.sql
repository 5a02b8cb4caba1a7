{# Branches of a gate: what is wrong with the edits, the targets and the starting rates, whatever the book. #}
{% macro selection_problems() -%}
    {% set is_experience = "term in ('experience rating'"
        ~ (')' if 'experience' in tariff_factors() else ", 'experience')") -%}
    select {{ first_note({
        'edit_needs_value': "value is null and action in ('set', 'scale', 'cap', 'floor', 'limit_change')",
        'edit_takes_no_value': "value is not null and action in ('merge', 'drop')",
        'edit_of_zero': "value = 0 and action not in ('limit_change', 'round')",
        'limit_is_no_share': "value > 10 and action = 'limit_change'",
        'levels_without_term': 'term is null and coalesce(from_level, to_level) is not null',
        'edit_of_base': "term = 'base'" if 'base' not in tariff_factors() else 'false',
        'edit_of_experience': is_experience ~ " and (coalesce(from_level, to_level) is not null"
        ~ " or not (action = 'drop' or (action = 'cap' and value >= 1) or (action = 'floor' and value <= 1)))",
    }, row='row_number', action='action') }} as problem
    from {{ assumption('tariff_edits') }} as given
    union all
    select {{ first_note({
        'target_needs_change': "basis = 'change' and change is null",
        'target_takes_no_change': "basis <> 'change' and change is not null",
    }, coverage="coalesce(coverage, '')", basis='basis') }} as problem
    from {{ assumption('rate_targets') }} as given
    {% if has_rows('prior_rates') -%}
    union all
    select {{ note('prior_without_level', coverage='coverage', factor='factor') }} as problem
    from {{ assumption('prior_rates') }} as given
    where
        {% for side in term_sides() -%}
        ({{ side }}factor is not null and {{ side }}level is null and factor <> 'intercept')
        or {{ side }}lower_bound >= {{ side }}upper_bound{{ ' or' if not loop.last }}
        {% endfor %}
    union all
    select {{ note('overlapping_prior', coverage='coverage', factor='factor', level='level') }} as problem
    from (
        select
            *,
            lag(coalesce(upper_bound, 1e308)) over (
                partition by coverage, target, factor order by lower_bound nulls first
            ) as reached
        from {{ assumption('prior_rates') }} as given
        where second_factor is null and coalesce(lower_bound, upper_bound) is not null
    ) as steps
    where coalesce(lower_bound, -1e308) < reached
    {%- endif %}
{%- endmacro %}
