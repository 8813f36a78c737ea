"""Compile every module that has a .pxd beside it. Without a C compiler, install the plain Python sources."""

import os
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

CORES = os.cpu_count() or 1
GENERATED = "build/cython"
SHARED = "submod_cli._cython"  # Cython's support code, compiled once instead of once a module
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy; C types come from the .pxd
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}
# No fused multiply-add, so scalar code rounds as the plain sources do. No -march: the kernels dispatch at run time.
GCC_FLAGS = ["-O2", "-g0", "-fopenmp-simd", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"]


def extensions() -> list[Extension]:
    found = [Extension(SHARED, [f"{GENERATED}/_cython.c"])]
    for declarations in sorted(Path("submod_cli").rglob("*.pxd")):
        source = declarations.with_suffix(".pyx")
        if not source.exists():
            source = declarations.with_suffix(".py")
        name = ".".join(source.with_suffix("").parts)
        headers = [str(header) for header in source.parent.glob("*.h") if source.suffix == ".pyx"]
        found.append(Extension(name, [str(source)], include_dirs=[str(source.parent)], depends=headers))
    return found


class BuildIfPossible(build_ext):
    """All modules or none: compiled modules call each other's C entry points."""

    def build_extensions(self) -> None:
        if os.environ.get("SUBMOD_COMPILE_LATER"):  # by `make build`, which could not reuse what pip compiles
            self.extensions = []
            return
        if not self.compiler_works():
            print("submod: no working C compiler; installing the slow, uncompiled core", file=sys.stderr)
            self.extensions = []
            return
        self.translate()
        if self.compiler.compiler_type == "unix":
            for extension in self.extensions:
                extension.extra_compile_args = GCC_FLAGS
        self.parallel = self.parallel or CORES
        super().build_extensions()

    def translate(self) -> None:
        """Python to C. It waits until here, as an sdist, metadata and a machine without a compiler need none of it."""
        Path(GENERATED).mkdir(parents=True, exist_ok=True)
        translated = cythonize(
            extensions(),
            build_dir=GENERATED,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            nthreads=CORES,
            quiet=True,
        )
        by_name = {extension.name: extension for extension in translated}
        for extension in self.extensions:
            made = by_name[extension.name]
            extension.sources, extension.depends = made.sources, made.depends
            extension.include_dirs = made.include_dirs

    def compiler_works(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text("#include <Python.h>\n")
            try:
                self.compiler.compile([str(probe)], output_dir=folder)
            except (BaseError, CCompilerError, OSError):
                return False
        return True


if __name__ == "__main__":
    setup(ext_modules=extensions(), cmdclass={"build_ext": BuildIfPossible})
