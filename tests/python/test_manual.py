"""Runs the Python that the manual shows, and compares what it prints with the text that follows it."""

import re
import subprocess
import sys

import pytest
from common import ROOT

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```python" in page.read_text()]
EXAMPLE = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_print_what_it_shows(page, tmp_path):
    code, shown = zip(*EXAMPLE.findall(page.read_text()), strict=True)
    (tmp_path / "manual.py").write_text("\n".join(code))
    done = subprocess.run([sys.executable, tmp_path / "manual.py"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    # Dask's workers import the script again, and so repeat what it prints outside its `__main__`.
    lines = [line.split() for line in dict.fromkeys(done.stdout.splitlines())]
    assert lines == [line.split() for line in "".join(shown).splitlines()]
