{# The end of `explain_quote`. The lines up to the loadings multiply, and the amounts of all the lines add up. #}
{% macro explained_lines() -%}
    {% set steps, numbers = premium_steps(true), range(1, tariff_factors() | length + 1) | list -%}
    {% set loadings = (steps | list)[(steps | list).index('safety'):-2] -%}
    {% set selected = 'select * exclude (exposure) from ' ~ ref('ratehouse', 'selected_rates') -%}
    {{ carried('selected', selected) }},
    {{ carried('applied', 'from ' ~ ref('ratehouse', 'applied_edits')) }},

    groups as materialized (
        select
            priced.*, terms.edit_balance, terms.rate_level, terms.basis,
            terms.basis is not distinct from 'hold' as is_held,
            dense_rank() over (partition by contract_id, coverage order by line) as vehicle_group
        from priced
        inner join terms using (coverage)
        where priced.commercial_premium is not null
    ),

    held_rows as materialized (
        select placed.line, selected.* from placed
        inner join selected
            on
                placed.coverage = selected.coverage
                and (selected.factor is null or (term = '{{ cell_term() }}' and position = placed.cell_id))
        {% if numbers -%}
        union all
        {% set of_factors = "(from selected where term <> '" ~ cell_term() ~ "')" -%}
        from ({{ matched_rows('placed', 'line', of_factors, 'lookup', numbers) }})
        {%- endif %}
    ),

    known as materialized (
        select
            line, coverage, if(factor is null, 1, 3) as rank, 0 as edit, if(factor is null, 'base', 'term') as kind,
            term as name, {{ row_level_name() }} as level, if(is_held, relativity, technical_relativity) as multiplier,
            if(is_held, reason, null) as reason, second_factor is not null as is_joint
        from held_rows
        inner join groups using (line, coverage)
        union all by name
        select line, coverage, 2 as rank, 'base' as kind, 'vehicles' as name, vehicles as multiplier from groups
        where vehicles <> 1
        union all by name
        select
            held_rows.line, applied.coverage, 4 as rank, applied.edit, 'edit' as kind,
            applied.action || coalesce(' ' || format('{:g}', applied.value), '') || ' on ' || applied.term as name,
            {{ row_level_name('applied.') }} as level, applied.multiplier, applied.reason
        from held_rows
        inner join applied on {{ same_row('held_rows', 'applied') }}
    ),

    multiplied as (
        from known
        union all by name
        select
            line, coverage, 5 as rank, 'term' as kind, 'unknown levels' as name, 'priced at the average' as reason,
            any_value(prior_selected_premium / if(is_held, 1, edit_balance * rate_level))
            / nullif(product(multiplier), 0) as multiplier
        from known
        inner join groups using (line, coverage)
        semi join (from doubts where level is null) using (line, coverage)
        group by line, coverage
        union all by name
        select
            line, coverage, 6 as rank, 'experience' as kind, 'experience' as name,
            if(is_held, selected_coefficient, coefficient) as multiplier
        from groups
        union all by name
        select
            line, coverage, 7 as rank, 'edit' as kind, 'bound on experience' as name,
            selected_coefficient / coefficient as multiplier,
            (
                select string_agg(reason, '; ' order by edit) from applied
                where applied.coverage = groups.coverage and applied.multiplier is null
                    and (action = 'drop' or (action = 'cap') = (selected_coefficient < coefficient))
            ) as reason
        from groups
        where selected_coefficient <> coefficient and not is_held
        union all by name
        select
            line, coverage, 8 as rank, 'level' as kind, 'rebalancing' as name, edit_balance as multiplier,
            'the edits move no money in total' as reason
        from groups
        where edit_balance <> 1
        union all by name
        select line, coverage, 9 as rank, 'level' as kind, 'target' as name, rate_level as multiplier, basis as level
        from groups
        where rate_level <> 1 and not is_held
    ),

    running as (
        select *, product(multiplier) over so_far as running_total from multiplied
        window so_far as (partition by line, coverage order by rank, edit, is_joint, name rows unbounded preceding)
        {% for name in loadings -%}
        {% set before = steps[loop.previtem or 'selection'] -%}
        union all by name
        select
            line, coverage, {{ 10 + loop.index }} as rank, 'loading' as kind, '{{ name }}' as name,
            {{ 'null' if name in ('fixed_cost', 'minimum_premium') else ratio(steps[name], before) }} as multiplier,
            {{ steps[name] }} as running_total
        from groups
        where abs({{ steps[name] }} - {{ before }}) > 1e-12 * {{ before }}
        {% endfor %}
    ),

    contracts as ({{ price_contracts('groups', 'terms') }}),

    every_line as (
        select
            contract_id, vehicle_group, running.*,
            running_total - lag(running_total, 1, 0) over (
                partition by line, coverage order by rank, edit, is_joint, name
            ) as amount
        from running
        inner join (select line, coverage, contract_id, vehicle_group from groups) using (line, coverage)
        {% for name, before in {'fee': 'commercial_premium', 'tax': steps.fee}.items() -%}
        union all by name
        select
            contract_id, coverage, {{ 20 + loop.index }} as rank, 'loading' as kind, '{{ name }}' as name,
            {{ steps[name] }} - {{ before }} as amount, {{ steps[name] }} as running_total
        from contracts
        where {{ steps[name] }} <> {{ before }}
        {% endfor %}
    )

    select
        contract_id,
        coverage,
        vehicle_group,
        row_number() over (
            partition by contract_id, coverage order by vehicle_group nulls last, rank, edit, is_joint, name
        ) as step,
        kind, name, level, multiplier, amount, running_total, reason
    from every_line
    order by contract_id, coverage, step
{%- endmacro %}

{% macro row_level_name(prefix='') -%}
    nullif(concat_ws(', ', {{ prefix }}level, {{ prefix }}second_level, {{ prefix }}third_level), '')
{%- endmacro %}
