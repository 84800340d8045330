"""The book's Sphinx extension. It fills in the generated parts, and suits web and print."""

from sphinx.application import Sphinx

from tools import pages
from tools.extension import paper, web


def _fill_page(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = pages.fill(source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill_page)
    app.connect("config-inited", web.link_repository)
    app.connect("doctree-read", web.describe_sliders)
    app.connect("html-page-context", web.drop_thebe)
    app.connect("build-finished", web.write_downloads)
    app.connect("doctree-resolved", paper.fit_tables)
    return {"parallel_read_safe": True}
