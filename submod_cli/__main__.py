"""`python -m submod_cli` is the `submod` command."""

from submod_cli.cli.main import main

if __name__ == "__main__":
    main()
