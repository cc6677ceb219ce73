"""The evaluator of dd_."""

from formc.runtime.indices.symmetric import Dd

__all__ = ["Dd"]
