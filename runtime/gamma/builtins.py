"""The evaluator of g_."""

from formc.runtime.gamma.strings import GammaString

__all__ = ["GammaString"]
