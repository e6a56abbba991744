"""Keeping users' text as text."""


def plot_text(text: object) -> str:
    """Escape `text` so that matplotlib does not read dollar signs as mathematics."""
    return str(text).replace("$", r"\$")
