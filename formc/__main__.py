"""`python -m formc`."""

import sys

from formc.cli import main

sys.exit(main())
