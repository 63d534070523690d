"""How messages name a part's features."""


def spoken(name: str) -> str:
    """A numbered thing takes no article: "the bore", but "hole 2"."""
    return name if name[-1:].isdigit() else f"the {name}"
