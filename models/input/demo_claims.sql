{{ config(enabled=is_demo()) }}

{{ simulated('claims') }}
