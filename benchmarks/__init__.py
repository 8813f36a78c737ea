"""The benchmarks. Run each from the root of the repository, as in `.venv/bin/python -m benchmarks.peers --help`."""
