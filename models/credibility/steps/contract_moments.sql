with last_year as (
    select max(year) as year from {{ ref('ratehouse', 'cell_years') }}
    where exposure > 0
),

-- A contract is in the class of its last year's most exposed risk.
classes as (
    {% if setting('credibility_class') -%}
    select
        contract_id, coverage,
        max_by(given_class, {{ ranking(['year', 'round(exposure, 6)', 'given_class']) }}) as class
    from {{ ref('ratehouse', 'rated_risks') }}
    group by contract_id, coverage
    {%- else -%}
    select
        cells.contract_id,
        cells.coverage,
        max_by(
            classes.class,
            (cells.year * 100000000 + cast(floor(least(cells.exposure * 100, 99999999) + 0.37) as bigint)) * 10000000
            + cells.cell_id
        ) as class
    from {{ ref('ratehouse', 'contract_cells') }} as cells
    inner join {{ ref('ratehouse', 'cell_classes') }} as classes
        on {{ same('cells', 'classes', ['coverage', 'cell_id']) }}
    group by cells.contract_id, cells.coverage
    {%- endif %}
),

moments as (
    select
        {% for basis, (weight, total) in experience_bases().items() -%}
        count(*) filter (where {{ weight }} > 0) as {{ basis }}_periods,
        cast(coalesce(sum({{ weight }}), 0) as double) as {{ basis }}_weight,
        cast(coalesce(sum(case when {{ weight }} > 0 then {{ total }} end), 0) as double) as {{ basis }}_total,
        coalesce(sum({{ ratio('power(' ~ total ~ ', 2)', weight) }}), 0) as {{ basis }}_squares,
        {% endfor -%}
        contract_id,
        coverage
    from {{ ref('ratehouse', 'contract_expectations') }}
    where {{ in_window('year', '(select last_year.year from last_year)') }} and expected_count > 0
    group by contract_id, coverage
)

select
    moments.*,
    classes.class
from moments
inner join classes on {{ same('moments', 'classes', ['contract_id', 'coverage']) }}
-- depends_on: {{ ref('ratehouse', 'rated_risks') }}
-- depends_on: {{ ref('ratehouse', 'contract_cells') }}
-- depends_on: {{ ref('ratehouse', 'cell_classes') }}
