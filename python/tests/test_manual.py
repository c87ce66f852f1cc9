"""The examples of the docstrings, the manual and the notebooks are true."""

import doctest
import re

import hilbert12
import nbformat
import pytest
from common import REPOSITORY
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

MANUAL = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").rglob("*.md"))]
PAGES = [page for page in MANUAL if re.search(r"^ *>>>", page.read_text(), re.MULTILINE)]


def run_examples(text, name, names):
    # The end of a fenced block is not part of the last output.
    text = re.sub(r"^ *```.*$", "", text, flags=re.MULTILINE)
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS, verbose=False).run(test)


def run_notebook(notebook):
    """In a real kernel of this Python. The outputs are replaced."""
    return NotebookClient(notebook, kernel_name="python3", timeout=600).execute()


@pytest.mark.parametrize("name", hilbert12.__all__)
def test_docstrings(name):
    item = getattr(hilbert12, name)
    failed, attempted = run_examples(item.__doc__, name, dict(vars(hilbert12)))
    assert failed == 0
    assert attempted > 0 or isinstance(item, type)


def test_the_docstring_of_the_package():
    assert run_examples(hilbert12.__doc__, "hilbert12", dict(vars(hilbert12))) == (0, 2)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_pages(page):
    failed, attempted = run_examples(page.read_text(), page.name, {})
    assert failed == 0
    assert attempted > 0


@pytest.mark.parametrize("path", sorted((REPOSITORY / "docs").glob("*.ipynb")), ids=lambda p: p.name)
def test_notebooks(path):
    notebook = run_notebook(nbformat.read(path, as_version=4))
    assert any(cell.get("execution_count") for cell in notebook.cells)


def test_a_kernel_shows_latex_and_reports_errors():
    sources = ["import hilbert12; hilbert12.unit(221, p=3)", "hilbert12.unit(221, p=5)"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    with pytest.raises(CellExecutionError, match="5 splits"):
        run_notebook(notebook)
    shown = notebook.cells[0].outputs[0].data
    assert shown["text/plain"].startswith("Brumer–Stark unit")
    assert r"9\,x^{4}" in shown["text/latex"]
