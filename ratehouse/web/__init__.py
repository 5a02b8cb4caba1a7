"""Pages and services that run on this machine. They need the extra `web`."""
