"""A name in the library means one thing."""

from collections import Counter
from pathlib import Path

import mebart


def test_no_two_modules_share_a_name():
    files = Path(mebart.__file__).parent.rglob("*.py")
    names = Counter(file.stem.lstrip("_") for file in files if file.stem != "__init__")
    assert [name for name, count in names.items() if count > 1] == []
