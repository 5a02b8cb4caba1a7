"""What a book is: its inputs and settings, as the dbt project declares them, or a simulated one."""
