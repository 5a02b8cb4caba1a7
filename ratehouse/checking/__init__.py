"""What a build would reject, found by the project's own models."""
