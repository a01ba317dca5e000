"""The `skybid` command."""

import os
import signal
import sys

from skybid import _core


def main() -> int:
    # The program handles these as it does outside Python.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.main([os.fsencode(argument) for argument in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
