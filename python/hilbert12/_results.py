"""The keys of each command's result, and their types. The manual gives their meanings."""

from fractions import Fraction

from ._values import Padic, Polynomial, Record, Result


class Unit(Result):
    """The result of `unit`."""

    D: int
    p: int
    degree: int
    roots_of_unity: int
    valuations: list[int]
    polynomial: Polynomial
    checks: list[str]
    conjugates: list[Record]


class ClassGroup(Result):
    """The result of `class_group`."""

    D: int
    class_number: int
    narrow_class_number: int
    narrow_group: list[int]
    unit_norm: int
    classes: list[Record]


class ClassField(Result):
    """The result of `class_field`."""

    D: int
    narrow: bool
    degree: int
    group: list[int]
    polynomials: list[Polynomial]
    unit_discriminant: int | None
    unit_prime: int | None
    checks: list[str]


class EllipticUnit(Result):
    """The result of `elliptic_unit`."""

    D: int
    p: int
    level: int
    exponents: list[int]
    r: int
    valuations: list[int]
    polynomial: Polynomial
    accidental_zero: bool
    checks: list[str]
    conjugates: list[Record]


class Point(Result):
    """The result of `point`. If its status is "local", `p` and `points` replace the keys after `status`."""

    curve: str
    D: int
    sign: str | None
    multiple: int
    unit: str | None
    status: str
    x_polynomial: Polynomial | None
    field: Polynomial | None
    x: Polynomial | None
    y: Polynomial | None
    trace: list[Polynomial] | None
    height: float
    checks: list[str]
    gross_zagier: Record
    p: int
    points: list[Record]


class Moments(Result):
    """The result of `moments`."""

    curve: str
    p: int
    precision: int
    sign: str
    moments: list[list[Padic]]


class LValue(Result):
    """The result of `lvalue`."""

    field: Polynomial
    D: int
    character: str
    s: int
    order: int
    value: Fraction | Polynomial
    method: str
    checks: list[str]


class LSeries(Result):
    """The result of `lseries`. `derivative`, if it was asked for, replaces the series, λ and μ."""

    field: Polynomial
    D: int
    p: int
    character: str
    branch: int
    precision: int
    order: int
    embedding: Polynomial | None
    pole: str | None
    lambda_: int | None
    mu: int | None
    series_in_T: list[Record]
    series_in_s: list[Record]
    distinguished_polynomial: list[Record] | None
    zeros: list[Record] | None
    derivative: Padic | Record
    method: str
    checks: list[str]


class Spectral(Result):
    """The result of `spectral`."""

    D: int
    p: int
    character: str
    order: int
    q_expansion: list[Record]
    constant_term: Padic | Record
    ordinary_projection: list[Record]
    eisenstein: Padic | Record
    cusp_forms: list[Record]
    checks: list[str]


class Characters(Result):
    """The result of `characters`."""

    field: Polynomial
    D: int
    modulus: str
    group: list[int]
    generators: list[str]
    characters: list[Record]


class Summary(Result):
    """The result of `table` and `merge`."""

    rows: int
    kept: int
    failed: int
    failures: list[Record]


class Verification(Result):
    """The result of `verify`."""

    rows: int
    missing: int
    wrong: list[Record]
    checks: list[str]
