with positions as (
    select
        positions.*,
        {{ listed(['has_split_years', 'is_cumulative', 'is_mixed', 'stray_origin', 'lag_months'], 'layouts') }}
        case
            when layouts.has_split_years then positions.split_origin_month else positions.origin_month
        end as first_month,
        (positions.lag + layouts.lag_shift) * layouts.lag_months as lag_age,
        -- The month after the valuation.
        case
            when layouts.has_split_years and positions.split_period_month is not null
                then positions.split_period_month + 12
            when layouts.has_split_years and positions.period_grain = 'year'
                then positions.period_month + {{ setting('fiscal_year_start') - 1 }}
                    + case when layouts.labels_year_ends then 0 else 12 end
            when positions.period_grain = 'year' then positions.period_month + 12
            when positions.period_grain = 'half' then positions.period_month + 6
            when positions.period_grain = 'quarter' then positions.period_month + 3
            when layouts.label_months is not null then positions.period_month + layouts.label_months
            -- A cell dated the 1st is as at the end of the month before.
            when positions.period_grain = 'date' and positions.period_month > positions.origin_month
                then positions.period_month
            else positions.period_month + 1
        end as end_month
    from {{ ref('ratehouse', 'triangle_positions') }} as positions
    inner join {{ ref('ratehouse', 'triangle_layouts') }} as layouts on positions.triangle = layouts.triangle
),

cells as (
    select
        row_number,
        triangle,
        first_month as origin_month,
        coalesce(lag_age, end_month - first_month) as age,
        has_split_years,
        is_cumulative,
        case when is_cumulative then cumulative else incremental end as amount,
        {{ listed(triangle_measures()) }}
        premium,
        case
            when format_error is not null then format_error
            when first_month is null then {{ fault('not_an_origin', 'origin', "coalesce(origin_text, '')") }}
            when first_month not between 1901 * 12 and 2199 * 12 + 11
                then {{ fault('origin_out_of_range', 'origin', 'origin_text') }}
            when lag is null and period_text is null then {{ fault('empty_cell', 'age') }}
            when lag is null and end_month is null then {{ fault('not_a_valuation', 'valuation_date', 'period_text') }}
            when lag is not null and lag_months is null
                then {{ fault('unknown_age_unit', 'age') }}
            when lag < 0 or coalesce(lag_age, end_month - first_month) not between 1 and 2400
                then {{ fault('age_out_of_range', 'age') }}
            when is_mixed then {{ fault('mixed_grains', 'origin', 'origin_text') }}
            when first_month = stray_origin and {{ not (setting('earliest_date') or setting('latest_date')) }}
                then {{ fault('stray_origin', 'origin', 'origin_text') }}
            when is_cumulative and cumulative is null and incremental is not null
                then {{ fault('no_cumulative', 'cumulative') }}
        end as row_reason
    from positions
),

duplicates as (
    select triangle, origin_month, age
    from cells
    group by triangle, origin_month, age
    having count(*) > 1
),

shapes as (
    select
        triangle,
        count(coalesce(amount, {{ triangle_measures() | join(', ') }})) = 0 as is_empty,
        count(row_reason) > 0 or triangle in (select repeated.triangle from duplicates as repeated) as is_faulty,
        {% for measure in triangle_measures() %}
        count({{ measure }}) > 0 as has_{{ measure }}{{ ', ' if not loop.last }}
        {% endfor %}
    from cells
    group by triangle
),

-- Each measure beside the others is a triangle of its own.
measures as (
    {% for measure in triangle_measures() -%}
    select triangle, is_empty, is_faulty, '{{ measure }}' as measure from shapes
    where has_{{ measure }}
    union all
    {% endfor -%}
    select triangle, is_empty, is_faulty, null as measure from shapes
    where not (has_{{ triangle_measures() | join(' or has_') }})
)

-- A triangle without one of its cells would give another reserve, so it goes whole.
select
    cells.row_number,
    coalesce(cells.triangle || '/' || measures.measure, cells.triangle) as triangle,
    cells.origin_month,
    cells.age,
    cells.has_split_years,
    case
        when measures.measure is null then cells.is_cumulative else {{ setting('measure_values') == 'cumulative' }}
    end as is_cumulative,
    case measures.measure
        {% for measure in triangle_measures() %}when '{{ measure }}' then cells.{{ measure }} {% endfor %}
        else cells.amount
    end as amount,
    cells.premium,
    coalesce(
        {{ month_number(add_days(setting_sql('valuation_date'), 1)) }} < cells.origin_month + cells.age, false
    ) as is_future,
    case
        when cells.row_reason is not null then cells.row_reason
        when duplicates.triangle is not null then {{ fault('duplicate_cell', 'origin') }}
        when measures.is_empty then {{ fault('empty_triangle', 'triangle') }}
        when measures.is_faulty then {{ fault('spoiled_triangle', 'triangle') }}
    end as reason
from cells
inner join measures on cells.triangle = measures.triangle
left join duplicates on {{ same('cells', 'duplicates', ['triangle', 'origin_month', 'age']) }}
