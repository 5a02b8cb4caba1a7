"""How far to trust a contract's own experience."""
