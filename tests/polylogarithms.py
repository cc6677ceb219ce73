"""Harmonic polylogarithms and harmonic sums as numbers, straight from their definitions."""

from functools import cache, reduce

from mpmath import mp, mpc, mpf

mp.dps = 25
TERMS = 34
START = mpf(1) / 4
NEAR_ONE = 1 - mpf(2) ** -64


def expanded(indices):
    return tuple(letter for m in indices for letter in [0] * (abs(m) - 1) + [(m > 0) - (m < 0)])


@cache
def harmonic_sum(indices, n):
    if not indices:
        return mpf(1)
    m, rest = indices[0], indices[1:]
    return mp.fsum(mpf(1 if m > 0 else -1) ** i / i ** abs(m) * harmonic_sum(rest, i) for i in range(1, n + 1))


def _polynomial(coefficients, x):
    return reduce(lambda total, coefficient: total * x + coefficient, reversed(coefficients))


@cache
def _around_zero(word):
    """The coefficients of x^j ln(x)^k, as rows[j][k]."""
    rows = [[mpf(0)] * (len(word) + 1) for _ in range(TERMS)]
    if not any(word):
        rows[0][-1] = 1 / mp.factorial(len(word))
        return rows
    letter, inner = word[0], _around_zero(word[1:])
    integrand = [0] * len(word)
    for j in range(1, TERMS):
        integrand = [letter * a + b for a, b in zip(integrand, inner[j - 1], strict=True)] if letter else inner[j]
        for k in reversed(range(len(word))):
            rows[j][k] = (integrand[k] - (k + 1) * rows[j][k + 1]) / j
    return rows


class Point:
    """A centre of Taylor series, reached from START in steps of a third of the distance to a singularity."""

    def __init__(self, centre, previous=None):
        self.centre, self.previous = centre, previous
        self.reach = min(abs(centre), abs(1 - centre)) / 3
        self.series = {(): [mpf(1)] + [mpf(0)] * (TERMS - 1)}
        self.following = {}

    def towards(self, target):
        """The first point on the straight way to the target that has it within reach."""
        point = self
        while abs(target - point.centre) > point.reach:
            direction = mp.sign(target - point.centre)
            if direction not in point.following:
                point.following[direction] = Point(point.centre + point.reach * direction, point)
            point = point.following[direction]
        return point

    def value(self, word, x):
        missing, point = [], self
        while point and word not in point.series:
            missing.append(point)
            point = point.previous
        for point in reversed(missing):
            point._expand(word)
        return _polynomial(self.series[word], x - self.centre)

    def _expand(self, word):
        letter, inner = word[0], word[1:]
        if inner not in self.series:
            self._expand(inner)
        constant, slope = (1 - letter * self.centre, -letter) if letter else (self.centre, 1)
        series = [self.previous.value(word, self.centre) if self.previous else _near_zero(word, self.centre)]
        derivative = 0
        for j in range(1, TERMS):
            derivative = (self.series[inner][j - 1] - slope * derivative) / constant
            series.append(derivative / j)
        self.series[word] = series


FIRST = Point(START)


def _near_zero(word, x):
    logarithm = mp.log(x)
    return _polynomial([_polynomial(row, logarithm) for row in _around_zero(word)], x)


@cache
def polylogarithm(indices, x):
    """H at x > 0. Beyond 1 it is taken just above the real axis, and at 1 it must be finite."""
    word = expanded(indices)
    if x <= START:
        return _near_zero(word, x)
    if x > 1:
        return FIRST.towards(mpc(1, 1)).towards(x).value(word, x)
    x = min(x, NEAR_ONE)
    return FIRST.towards(x).value(word, x)


@cache
def constants():
    half = mpf(1) / 2
    return {
        "ln2": mp.log(2),
        "s6": mp.zeta(6) - polylogarithm((-5, 1), 1),
        **{f"z{n}": mp.zeta(n) for n in (2, 3, 5)},
        **{f"li{n}half": mp.polylog(n, half) for n in (4, 5, 6)},
    }
