"""How Sage, cypari2 and SymPy write each kind of value. Each is imported when it is first asked for."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any

Rational = int | Fraction


class System(ABC):
    @abstractmethod
    def rational(self, r: Rational) -> Any: ...

    @abstractmethod
    def sqrt(self, D: int) -> Any: ...

    @abstractmethod
    def polynomial(self, coefficients: list[Any]) -> Any:
        """From its converted coefficients, the constant term first."""

    def padic(self, a: Rational, b: Rational, D: int | None, p: int, precision: int) -> Any:
        """a + b√D modulo p^precision, or None if the system has no such numbers."""
        return None


class Sage(System):
    def __init__(self, digits: int) -> None:
        """The p-adic fields hold so many digits, which lets the numbers of one result share a parent."""
        import sage.all

        self.sage, self.digits = sage.all, digits

    def rational(self, r: Rational) -> Any:
        return self.sage.ZZ(r) if isinstance(r, int) else self.sage.QQ((r.numerator, r.denominator))

    def sqrt(self, D: int) -> Any:
        return self.sage.QuadraticField(D, "s").gen()

    def polynomial(self, coefficients: list[Any]) -> Any:
        field = self.sage.Sequence([self.sage.QQ(0), *coefficients]).universe()
        return self.sage.PolynomialRing(field, "x")(coefficients)

    def padic(self, a: Rational, b: Rational, D: int | None, p: int, precision: int) -> Any:
        base = self.sage.Qp(p, self.digits)
        if D is None or b == 0:
            return base(self.rational(a), absprec=precision)
        # Sage wants a generator of the integers, which at 2 is w = (1 + s)/2.
        x = self.sage.polygen(self.sage.ZZ)
        if p == 2:
            field, a, b = base.extension(x**2 - x - (D - 1) // 4, names="w"), a - b, 2 * b
        else:
            field = base.extension(x**2 - D, names="s")
        return (field(self.rational(a)) + field(self.rational(b)) * field.gen()).add_bigoh(precision)


class Pari(System):
    def __init__(self) -> None:
        import cypari2

        self.pari = cypari2.Pari()

    def rational(self, r: Rational) -> Any:
        return self.pari(r.numerator) / self.pari(r.denominator)

    def sqrt(self, D: int) -> Any:
        s = self.pari("'s")
        return s.Mod(s**2 - D)

    def polynomial(self, coefficients: list[Any]) -> Any:
        return self.pari(coefficients).Polrev()

    def padic(self, a: Rational, b: Rational, D: int | None, p: int, precision: int) -> Any:
        if D is None or b == 0:
            return self.rational(a) + self.pari(f"O({p:d}^{precision:d})")
        # The 2-adic integers include (1 + s)/2, so each coordinate has one digit less.
        x, y = (self.padic(c, 0, None, p, precision - (p == 2)) for c in (a, b))
        return x + y * self.sqrt(D)


class SymPy(System):
    def __init__(self) -> None:
        import sympy

        self.sympy = sympy

    def rational(self, r: Rational) -> Any:
        return self.sympy.Rational(r.numerator, r.denominator)

    def sqrt(self, D: int) -> Any:
        return self.sympy.sqrt(D)

    def polynomial(self, coefficients: list[Any]) -> Any:
        return self.sympy.Poly(coefficients[::-1], self.sympy.Symbol("x"), extension=True)
