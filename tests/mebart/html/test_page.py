import base64

from matplotlib.figure import Figure

from mebart.html import figure_uri, write_page


def test_a_page_escapes_its_values_and_carries_its_style(tmp_path):
    template = tmp_path / "any.template"
    template.write_text('{% extends "page.html" %}{% block title %}{{ name }}{% endblock %}')
    write_page(template, tmp_path / "page.html", name="<b>é</b>")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "<h1>&lt;b&gt;é&lt;/b&gt;</h1>" in page
    assert ".panels {" in page


def test_a_figure_is_embedded_as_png():
    kind, content = figure_uri(Figure(figsize=(1, 1))).split(",")
    assert kind == "data:image/png;base64"
    assert base64.b64decode(content).startswith(b"\x89PNG")
