"""When sharing work pays. FORMC_TEST_PARALLEL=1 shares all that can be shared, however small, for tests."""

from __future__ import annotations

import os

IS_FORCED = os.environ.get("FORMC_TEST_PARALLEL") == "1"

# Seconds
ALONE = 0.0 if IS_FORCED else 0.003  # that a module runs before the followers are called in
SHORTEST_SPREAD_RUN = 0.0 if IS_FORCED else 0.003  # of all workers' work; to share a run takes more than a millisecond
BETWEEN_PAUSES = 0.0 if IS_FORCED else 0.0004  # while requests can only be seen at a pause
MOST_BETWEEN_PAUSES = 0.012
COST_OF_PAUSE = 0.00006  # with what the caches lose
SMALLEST_GIFT = 0.0 if IS_FORCED else 0.0003  # of work
BETWEEN_OPENINGS = 0.0002 if IS_FORCED else 0.001  # of the outbox, so that a term that cannot be split stays put
LONGEST_OPENING = 0.0 if IS_FORCED else 0.002
BEFORE_ASKING_ANOTHER = 0.005

# Checks between two pauses
SHORTEST_INTERVAL = 2 if IS_FORCED else 32
FIRST_INTERVAL = 2 if IS_FORCED else 1024
SERIAL_INTERVAL = 1 << 15
LONGEST_INTERVAL = 1 << 17

FEWEST_SPREAD_TERMS = 1 if IS_FORCED else 2000  # a shorter result goes to the leader
MOST_GATHERED_TERMS = 20_000  # and so does one up to this length, if its run was too short to be worth sharing
FEWEST_BATCH_PRODUCTS = 1 if IS_FORCED else 100_000  # a smaller batch is flushed where it is
MOST_GIVEN_TERMS = 1 << 17  # at once; a longer gift needs fresh memory at both ends, which is slow

# Terms with a PolyFun are given away only if the statements take so many times as long as packing them did.
WORK_PER_PACKING = 3
FEWEST_TIMED_TERMS = 64
FADING = 0.95  # of that time, with each run, so that it is measured again
