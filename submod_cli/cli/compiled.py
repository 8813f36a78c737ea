"""Whether the compiled core is in use, found out without importing it."""

from importlib.util import find_spec

from submod_cli.output import messages


def is_compiled() -> bool:
    """One module speaks for all, as the build compiles all or none."""
    spec = find_spec("submod_cli.runtime.meter")
    return spec is not None and not str(spec.origin).endswith(".py")


def describe_core() -> str:
    return "compiled core" if is_compiled() else "uncompiled core: slow"


def warn_if_slow() -> None:
    if not is_compiled():
        messages.warn("submod is slow here because it was installed without a C compiler; install one, then reinstall")
