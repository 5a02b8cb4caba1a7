"""Running the dbt project on a staged book, and publishing the result."""
