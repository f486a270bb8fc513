import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share fixtures, and so a worker. So do all the tests of the lessons."""
    for item in items:
        group = "lessons" if item.path.parent.name == "lessons" else item.nodeid.split("::")[0]
        item.add_marker(pytest.mark.xdist_group(group))
