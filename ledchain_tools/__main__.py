"""``python -m ledchain_tools`` is the ``ledchain`` command."""

from ._commands.cli import main

raise SystemExit(main())
