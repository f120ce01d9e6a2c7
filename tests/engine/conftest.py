import pytest

from tests.support.zoo import FILES


@pytest.fixture
def zoo(folder):
    """The sample project, not yet generated."""
    return folder.write(FILES)


@pytest.fixture
def built(zoo):
    zoo.generate()
    return zoo
