"""Part, stock and tools in; controller-neutral moves out."""
