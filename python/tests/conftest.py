from pathlib import Path

import pytest

pytest_plugins = ["pytester"]


@pytest.fixture
def repository():
    return Path(__file__).parents[2]
