"""The book's annual loss, and the loadings that it calls for."""
