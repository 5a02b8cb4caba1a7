{{ config(post_hook="{{ store_impact_macro() }}") }}

{{ impact(ref('ratehouse', 'premium_changes'), ref('ratehouse', 'contract_cuts'), setting_sql('renewal_cap')) }}
