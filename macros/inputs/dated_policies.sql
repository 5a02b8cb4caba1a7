{# The policies with their conventions, the `last_day` that each row covers and the premium that it has `written`. #}
{% macro dated_policies() -%}
    select
        given.*,
        conventions.*,
        -- Systems write 2099 or 9999 for a term that has no end.
        coalesce(given.end_date >= date '2099-01-01', false) as has_sentinel,
        case
            when given.end_date >= date '2099-01-01' then null
            -- A term of no length keeps its day only for the premium or the claims that it carries.
            when conventions.covers_end_date
                or (given.end_date = given.start_date and (given.written_premium <> 0 or given.claim_count > 0))
                then given.end_date
            else {{ add_days('given.end_date', -1) }}
        end as last_day,
        case when conventions.has_written_premium then given.written_premium end as written
    from {{ ref('ratehouse', 'input_policies') }} as given
    cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
{%- endmacro %}
