-- Before trend, the cells give back the book's claims and cost; and experience rating moves no money in total.
with cells as (
    select
        coverage,
        sum(exposure) as exposure,
        sum(exposure * frequency) as claims,
        sum(exposure * pure_premium / trend) as cost
    from {{ ref('ratehouse', 'tariff_cells') }}
    group by coverage
),

book as (
    select coverage, sum(exposure) as exposure, sum(ultimate_count) as claims, sum(ultimate_cost) as cost
    from {{ ref('ratehouse', 'contract_years') }}
    group by coverage
)

select book.coverage
from book
left join cells on book.coverage = cells.coverage
left join {{ ref('ratehouse', 'base_rates') }} as rates on book.coverage = rates.coverage
where
    cells.coverage is null
    or abs(cells.exposure - book.exposure) > 1e-8 * book.exposure
    or abs(cells.claims / rates.frequency_trend - book.claims) > 1e-8 * book.claims
    or (rates.excess_basis = 'experience' and abs(cells.cost - book.cost) > 1e-8 * abs(book.cost))
union all
select coverage from {{ ref('ratehouse', 'tariff_contracts') }}
group by coverage
having abs(sum(pure_premium) - sum(prior_premium)) > 1e-8 * sum(prior_premium) or min(pure_premium) < 0
