"""Controller dialects and machine limits, as data."""
