"""Quotes. The price comes from the warehouse's own `quote` macro: here are only its requests and its display."""
