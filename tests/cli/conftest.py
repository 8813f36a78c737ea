import pytest

from tests.cli.running import TRAP, write


@pytest.fixture
def trap(tmp_path):
    return write(tmp_path / "trap.yaml", TRAP)
