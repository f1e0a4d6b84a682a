import doctest
import re
import shutil

import tway


def test_the_examples_in_the_docs_run(repository, pytester):
    """The `python` blocks of each page make one module, whose asserts and tests must pass."""
    shutil.copytree(repository / "examples", pytester.path / "examples")
    for page in [*repository.glob("README.md"), *repository.glob("docs/*.md")]:
        blocks = re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        if blocks:
            pytester.makepyfile(**{f"test_{page.stem.replace('-', '_')}": "\n".join(blocks)})
    assert pytester.runpytest_subprocess("-W", "error::tway.InputWarning").ret == 0


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(tway) == (0, 3)
