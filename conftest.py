"""At the root, so that the package's doctests keep out of the user's cache too."""

import os

import pytest


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["POPSTACK_SAT_CACHE"] = os.fspath(tmp_path_factory.mktemp("cache"))
