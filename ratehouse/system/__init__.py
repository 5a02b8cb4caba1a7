"""The operating system's side of a run: its process, and its scratch files."""
