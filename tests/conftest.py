"""`pytest --uncompiled` runs the tests marked `uncompiled` on the plain Python sources, where a wrong index raises."""

import os
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path


class SourcesOnly:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name.startswith("submod_cli."):
            return FileFinder(str(Path(path[0])), (SourceFileLoader, [".py"])).find_spec(name)
        return None


# At once, as the conftest.py of a folder named on the command line is imported before pytest is configured.
if "--uncompiled" in sys.argv or "SUBMOD_TESTS_UNCOMPILED" in os.environ:
    os.environ["SUBMOD_TESTS_UNCOMPILED"] = "1"  # for the workers
    sys.meta_path.insert(0, SourcesOnly)


def pytest_addoption(parser):
    parser.addoption("--uncompiled", action="store_true", help="ignore the compiled modules")


def pytest_configure(config):
    if config.getoption("--uncompiled"):
        config.option.markexpr = config.option.markexpr or "uncompiled"
