"""What only the PDF needs."""

from docutils import nodes
from sphinx.application import Sphinx

_SHORT = 12  # rows that may stay together on one page


def fit_tables(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Share the page's width among a table's columns by their text, and let long tables break."""
    if app.builder.format != "latex":
        return
    for table in doctree.findall(nodes.table):
        rows = [[cell.astext() for cell in row] for row in table.findall(nodes.row)]
        columns = zip(*rows, strict=True)
        for spec, texts in zip(table.findall(nodes.colspec), columns, strict=True):
            longest_word = max((len(word) for text in texts for word in text.split()), default=1)
            spec["colwidth"] = 4 + round(max(longest_word, max(map(len, texts)) ** 0.8))
        table["classes"] = ["colwidths-given", *["longtable"] * (len(rows) > _SHORT)]
