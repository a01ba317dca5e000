import re
import runpy

import nbformat
import pytest
from nbclient import NotebookClient

import skybid
from conftest import SOURCE


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/learning.md"])
def test_a_pages_code_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (SOURCE / page).read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


@pytest.mark.parametrize("model", skybid.models())
def test_every_array_is_documented(model):
    section = (SOURCE / "docs/schemes.md").read_text().split(f"## {model}\n")[1].split("| Decision")[0]
    documented = {
        name for row in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE) for name in re.findall(r"`(\w+)`", row)
    }

    def curious(market):
        raise LookupError(set(repr(market).removesuffix(">").split(" with ")[1].split(", ")))

    with pytest.raises(LookupError) as shown:
        skybid.run(model, schemes=curious, trials=1)
    assert shown.value.args[0] == documented


def test_an_example_is_a_script(capsys):
    runpy.run_path(SOURCE / "examples/python/discount.py", run_name="__main__")
    assert "discount" in capsys.readouterr().out


def test_the_notebook_runs_and_its_story_holds():
    notebook = nbformat.read(SOURCE / "examples/python/own_scheme.ipynb", as_version=4)
    story = """
against_paper = first.comparisons.query("baseline == 'sbda_ld'").set_index("metric")
assert against_paper.ci_high.gains_from_trade < 0 < against_paper.ci_low.social_welfare
assert list(broken.counterexamples) == ["split_truthfulness"]
assert not mended.counterexamples
assert (axes.lines[0].get_ydata() < axes.lines[1].get_ydata()).all()
"""
    notebook.cells.append(nbformat.v4.new_code_cell(story))
    NotebookClient(notebook).execute()
    assert any("<table" in str(cell.get("outputs")) for cell in notebook.cells)
