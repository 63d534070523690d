import pytest

from tests.support.drawings import Sketch


@pytest.fixture
def sketch(tmp_path):
    return Sketch(tmp_path)
