"""`python -m mebart`, the same as the `mebart` command."""

import sys

from mebart.cli import main

if __name__ == "__main__":
    sys.exit(main())
