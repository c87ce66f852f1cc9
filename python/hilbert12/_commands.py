"""The commands that compute one result. Each passes its keywords on as the flags of the same names."""

from typing import Literal

from ._arguments import Curve, Field, Integer, Integers, without
from ._results import ClassField, ClassGroup, EllipticUnit, Moments, Point, Unit
from ._running import run

Sign = Literal["plus", "minus"]
PointUnit = Literal["fundamental", "norm-one"]


def unit(
    D: Field,
    *,
    p: Integer | None = None,
    method: Literal["zagier", "diagonal"] = "zagier",
    conjugates: bool = False,
    threads: Integer | None = None,
    quiet: bool = False,
) -> Unit:
    """The minimal polynomial of the Brumer–Stark unit, which generates the narrow class field.

    `p` is an inert prime, by default the cheapest. `conjugates` lists each class with the valuation and
    the p-adic value of its conjugate.

    >>> unit(745, p=11).polynomial
    121*x^4 - 203*x^3 + 313*x^2 - 203*x + 121
    >>> unit("Q(√8441)", p=3).degree
    26
    """
    return run(Unit, "unit", D, **without(locals(), "D"))


def class_group(D: Field) -> ClassGroup:
    """The narrow class group, with a form and the value ζ(0, A) for each class.

    >>> group = class_group(321)
    >>> group.class_number, group.narrow_group
    (3, [6])
    """
    return run(ClassGroup, "class-group", D, threads=1, quiet=True)


def class_field(
    D: Field,
    *,
    narrow: bool = False,
    single: bool = False,
    reduce: bool = False,
    threads: Integer | None = None,
    quiet: bool = False,
) -> ClassField:
    """The Hilbert class field, or the ring class field if D is not fundamental.

    It has one polynomial for each cyclic factor of prime-power order, or one in all with `single`.
    `narrow` lets the real places ramify, and `reduce` makes the coefficients small.

    >>> class_field(229, reduce=True).polynomials
    [x^3 - 4*x - 1]
    """
    return run(ClassField, "class-field", D, **without(locals(), "D"))


def elliptic_unit(
    D: Field,
    *,
    p: Integer,
    level: Integer | None = None,
    exponents: Integers | None = None,
    largest_root: bool = False,
    conjugates: bool = False,
    threads: Integer | None = None,
    quiet: bool = False,
) -> EllipticUnit:
    """Dasgupta's elliptic unit u(α, τ) at the inert prime p, as its canonical root.

    α has the given `level`, by default the square of the least split prime, and the `exponents` of Δ(dz)
    for its divisors d in ascending order. `largest_root` goes on to the largest root in the class field.

    >>> elliptic_unit(209, p=3).polynomial
    729*x^2 + 1358*x + 729
    """
    return run(EllipticUnit, "elliptic-unit", D, **without(locals(), "D"))


def point(
    curve: Curve,
    D: Field,
    *,
    sign: Sign | None = None,
    multiple: Integer | None = None,
    unit: PointUnit = "fundamental",
    method: Literal["symbols", "riemann", "diagonal"] = "symbols",
    local: bool = False,
    precision: Integer | None = None,
    max_precision: Integer | None = None,
    gross_zagier: bool = False,
    no_cache: bool = False,
    threads: Integer | None = None,
    quiet: bool = False,
) -> Point:
    """The Stark–Heegner point of an elliptic curve, or its Heegner point if D < 0.

    `x` and `y` are polynomials in a root of `field`. By default the `sign` of the modular symbol is plus,
    or minus for the diagonal method, and its `multiple` is the least that gives a global point. Recognition
    starts at `precision` digits and gives up at `max_precision`; `local` skips it and returns p-adic points.
    `gross_zagier` adds both sides of Darmon and Green's conjectures.

    >>> point("37a1", 257).x_polynomial
    x^3 - 66*x^2 - 24*x + 8
    >>> point([0, 0, 1, -1, 0], -7).trace
    [0, 0]
    """
    return run(Point, "point", curve, D, **without(locals(), "curve", "D"))


def moments(
    curve: Curve,
    *,
    precision: Integer,
    sign: Sign = "plus",
    no_cache: bool = False,
    threads: Integer | None = None,
    quiet: bool = False,
) -> Moments:
    """The moments of the p-adic measure of a curve of prime conductor p, modulo p^precision.

    `moments[a][k]` is the integral of (t − a)^k over a + pZ_p.

    >>> moments("11a1", precision=2).moments[3]
    [116 + O(11^2), 66 + O(11^2)]
    """
    return run(Moments, "moments", curve, **without(locals(), "curve"))
