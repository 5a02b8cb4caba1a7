"""The command line of Ratehouse: it loads files, runs dbt and presents tables."""
