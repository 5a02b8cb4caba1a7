{{ config(post_hook="{{ store_impact_macro() }}") }}

{{ impact(ref('premium_changes'), ref('contract_cuts'), setting_sql('renewal_cap')) }}
