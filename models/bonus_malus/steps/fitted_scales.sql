with {{ scale_rows() }},

classes as (
    select * from {{ ref('ratehouse', 'tariff_classes') }}
    where {{ setting_sql('scale_frequency') }} is null
),

books as (
    select
        totals.coverage,
        coalesce({{ setting_sql('scale_frequency') }}, totals.frequency) as frequency,
        coalesce({{ setting_sql('scale_shape') }}, fits.shape) as shape,
        costs.mu,
        costs.sigma
    from (
        select coverage, sum(exposure * frequency) / sum(exposure) as frequency
        from {{ ref('ratehouse', 'tariff_classes') }}
        group by coverage
    ) as totals
    left join {{ risk_shapes() }} as fits on totals.coverage = fits.coverage
    left join {{ ref('ratehouse', 'severity_laws') }} as costs
        on totals.coverage = costs.coverage and costs.law = 'lognormal'
),

risks as (
    select * from {{ assumption('risk_types') }} as given
)

{{ call_udf(
    'fit_scales',
    with_scales(
        {
            'books': ['frequency', 'shape', 'mu', 'sigma'], 'classes': ['frequency', 'exposure'],
            'risks': ['risk', 'share']
        }
    ),
    keys=['coverage'], shared=['risks', 'levels', 'moves'], options=settings('designed_scale_levels', 'discount_rate')
) }}
-- depends_on: {{ ref('ratehouse', 'scale_gate') }}
