{{ config(enabled=is_demo()) }}

{{ simulated('movements') }}
