"""Numba's disk cache, moved to the build folder."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numba

from competitors._building import build_folder


def cached_kernel(function: Callable[..., None]) -> Callable[..., None]:
    kernel: Any = numba.njit(function, error_model="numpy")

    @wraps(function)
    def call(*arguments: Any) -> None:
        if not kernel.signatures:
            _load_or_compile(kernel, tuple(map(numba.typeof, arguments)))
        kernel(*arguments)

    return call


def _load_or_compile(kernel: Any, signature: tuple[Any, ...]) -> None:
    settings: Any = numba.config
    with build_folder("numba") as folder:
        before, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
        try:
            kernel.enable_caching()
        finally:
            settings.CACHE_DIR = before
        kernel.compile(signature)
