"""Links are written for the repository. This makes those that leave docs/ work on the site too.

Whatever they lead to is added to the site: the README as its home page, a folder as a list of its
files, and any other file as it is.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
DOCS, README = ROOT / "docs", ROOT / "README.md"
_RELATIVE_LINK = re.compile(r"(?<=\]\()(?!\w+:|/)[^)#\s]+")

_sources: dict[str, Path] = {}  # by address on the site


def on_files(files: Files, config: MkDocsConfig) -> Files:
    _sources.clear()
    pending = [README, *DOCS.rglob("*.md")]
    while pending:
        source = pending.pop()
        address = _address(source)
        if address in _sources:
            continue
        _sources[address] = source
        if not source.is_relative_to(DOCS):
            content = _markdown(source) if address.endswith(".md") else source.read_bytes()
            files.append(File.generated(config, address, content=content))
        if address.endswith(".md"):
            targets = (_target(source, link) for link in _RELATIVE_LINK.findall(_markdown(source)))
            pending.extend(filter(None, targets))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    address = page.file.src_uri

    def site_link(link: re.Match[str]) -> str:
        if (target := _target(_sources[address], link[0])) is None:
            return link[0]  # for MkDocs to report
        return posixpath.relpath(_address(target), posixpath.dirname(address) or ".")

    return _RELATIVE_LINK.sub(site_link, markdown)


def _target(source: Path, link: str) -> Path | None:
    target = ((source if source.is_dir() else source.parent) / link).resolve()
    return target if target.exists() and target.is_relative_to(ROOT) else None


def _address(source: Path) -> str:
    if source == README:
        return "index.md"
    path = source.relative_to(DOCS if source.is_relative_to(DOCS) else ROOT)
    return (path / "files.md" if source.is_dir() else path).as_posix()


def _markdown(source: Path) -> str:
    if not source.is_dir():
        return source.read_text("utf-8")
    names = sorted(path.name for path in source.iterdir() if not path.name.startswith((".", "__")))
    links = "".join(f"- [{name}]({name})\n" for name in names)
    return f"# {source.relative_to(ROOT).as_posix()}\n\n{links}"
