"""Jobs, freshness, the lock and outputs. Nothing here knows a template language."""
