"""The reader's one exception."""


class TableError(ValueError):
    """A table cannot be read without guessing. `option` names the setting that would settle it."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option
