"""The numerics of Ratehouse. Topics take and return arrays; `functions` and `engines` expose them to SQL."""
