"""The site reads docstrings from the source, so their shared passages are filled in here too."""

import griffe

from mebart._docstrings import fill_passages


class SharedPassages(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if not (isinstance(obj, griffe.Class | griffe.Function) and obj.docstring):
            return
        if any(str(decorator.value) == "with_shared_passages" for decorator in obj.decorators):
            obj.docstring.value = fill_passages(obj.docstring.value)
