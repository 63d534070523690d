"""A commented job for every part."""
