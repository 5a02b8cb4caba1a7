{{ config(materialized='view') }}
{%- set term = ['contract_id', 'vehicle_id', 'coverage', 'year', 'start_date', 'end_date'] %}

-- A named vehicle's days count once, and so do those of any row under overlapping_rows=replace.
with adding as {{ inlined() }} (
    select * from {{ ref('ratehouse', 'input_policies') }}
    where
        contract_id is not null and transaction_type is null and format_error is null
        and (start_date is null or (vehicle_id is null and {{ setting('overlapping_rows') == 'add' }}))
),

terms as (
    select
        {{ listed(term) }}count(*) as copies, max(coalesce(vehicle_count, 1)) as most_vehicles,
        min(coalesce(premium, written_premium, 0)) as least_premium
    from adding
    group by {{ term | join(', ') }}
),

-- Only the terms of several rows are compared cell by cell. A reversal takes the old row away.
alike as (
    select {{ listed(term, 'adding') }}count(*) as copies, max(adding.row_number) as row_number
    from adding
    inner join terms
        on
            adding.contract_id = terms.contract_id
            {% for column in term[1:] %}and adding.{{ column }} is not distinct from terms.{{ column }} {% endfor %}
    where terms.copies > 1 and terms.least_premium >= 0 and terms.most_vehicles <= 1
    group by {{ listed(term, 'adding') }}{{ json_text('adding.source_cells') }}
),

-- Three rows alike are more often three like vehicles than a mistake.
fleets as (
    select contract_id from terms
    where most_vehicles > 1
    union distinct
    select contract_id from terms
    group by {{ term | reject('equalto', 'vehicle_id') | join(', ') }}
    having count(*) > 1
    union distinct
    select contract_id from alike
    group by {{ term | join(', ') }}
    having count(*) > 1 or max(copies) > 2
)

select
    {{ total('copies - 1') }} as row_count,
    min(row_number) as row_number,
    min_by(contract_id, row_number) as contract_id
from alike
where copies > 1
having count(*) > 0 and (select count(*) from fleets) <= 0.2 * (select count(distinct terms.contract_id) from terms)
