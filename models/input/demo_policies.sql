{{ config(enabled=is_demo()) }}

{{ simulated('policies') }}
