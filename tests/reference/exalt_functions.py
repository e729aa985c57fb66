"""Writes tests/cases/exalt/functions.exl, whose reference values come from mpmath.

Run it from the top of the checkout: /usr/bin/python3 tests/reference/exalt_functions.py
"""
from functools import cache
from itertools import product
from typing import Any, Callable, Iterator

import mpmath as mp

Row = tuple[str, Callable[..., Any], list[list[complex]]]

# Every argument is a double, and reaches EXALT exactly.
X: list[complex] = [0.375, -0.625, 2.5, -7.25, 41.5, 1.25 + 0.75j, -3.5 - 12.25j, 2.5 + 0j]
WIDE: list[complex] = X + [160.125, 0.0009765625]
Z: list[complex] = [0.625, -4.5, 350.25, -2.25 + 1.5j]
ORDERS: list[complex] = [2, -0.75, 1.5 + 0.5j]
MODULI: list[complex] = [0.625, 0.9990234375, 0.5 + 0.25j]
PARAMETERS: list[complex] = [0.375, -2.5, 1.5, 0.25 - 0.5j]
ANGLES: list[complex] = [0.5, 0.75 + 0.5j]
ONE: list[complex] = [0.625]


@cache
def amplitude(u: Any, m: Any) -> Any:
    """The angle of cn + i sn, followed from 0 in steps of less than half a turn."""
    count = 1 + int(abs(u))
    points = [mp.ellipfun("cn", t, m=m) + 1j * mp.ellipfun("sn", t, m=m)
              for t in (u * step / count for step in range(count + 1))]
    angle = -1j * sum(mp.log(after / before) for before, after in zip(points, points[1:]))
    return mp.chop(angle, 1e-30)


def jacobi_zeta(phi: Any, m: Any) -> Any:
    return mp.ellipe(phi, m) - mp.ellipe(m) * mp.ellipf(phi, m) / mp.ellipk(m)


def heuman(phi: Any, angle: Any) -> Any:
    m = mp.sin(angle) ** 2
    first, second = mp.ellipf(phi, 1 - m), mp.ellipe(phi, 1 - m)
    return 2 / mp.pi * (mp.ellipe(m) * first + mp.ellipk(m) * (second - first))


def hankel_of_exp(n: Any, z: Any) -> Any:
    """From the series of J, in which e^z appears only as a power. The order is never whole."""
    def bessel(order: Any) -> Any:
        return mp.exp(order * (z - mp.ln2)) * mp.rgamma(order + 1) * mp.hyp0f1(
            order + 1, -mp.exp(2 * z) / 4)
    return (bessel(-n) - mp.expjpi(-n) * bessel(n)) / (1j * mp.sinpi(n))


def rows() -> Iterator[Row]:
    names = {"SQR": "sqrt", "LN": "log", "LOG": "log10", "ARSIN": "asin", "ARCOS": "acos",
             "ATN": "atan", "ARSINH": "asinh", "ARCOSH": "acosh", "PHI": "npdf"}
    for name in ("SQR EXP LN LOG SIN COS TAN COT SEC CSC ARSIN ASIN ARCOS ACOS ATAN ATN ACOT ASEC "
                 "ACSC SINH COSH TANH COTH SECH CSCH ARSINH ASINH ARCOSH ACOSH ATANH ACOTH ASECH "
                 "ACSCH PHI").split():
        yield f"_{name}({{}})", getattr(mp, names.get(name, name.lower())), [X]
    for name in "GAMMA SI CI EI ERF ERFC ZETA".split():
        yield f"_{name}({{}})", getattr(mp, name.lower()), [WIDE]
    yield "_QBR({})", mp.cbrt, [[0.375, 41.5, -3.5 - 12.25j]]
    yield "_GD({})", lambda x: mp.atan(mp.sinh(x)), [X]
    yield "_IG({})", lambda x: mp.atanh(mp.sin(x)), [X]
    yield "_LGAMA({})", mp.loggamma, [[0.375, -0.625, 1000000.5, -3.5 - 12.25j]]
    yield "(({})!)", mp.factorial, [WIDE]
    yield "({})!({})", mp.binomial, [X[2:6], ORDERS]
    yield "({})^({})", mp.power, [Z, ORDERS]
    for name, function in {"GAMMA": mp.gammainc, "J": mp.besselj, "I": mp.besseli,
                           "HAN": mp.hankel1, "H": mp.struveh, "L": mp.struvel,
                           "ANJ": mp.angerj, "WBE": mp.webere}.items():
        yield f"_{name}({{}},{{}})", function, [ORDERS, Z]
    yield "_JJ({},{})", lambda n, x: mp.besselj(n + 0.5, x) * mp.sqrt(mp.pi / 2) / mp.sqrt(x), [
        ORDERS, Z]
    yield "_HEXP({},{})", hankel_of_exp, [ORDERS[1:], [0.5, 1.25 + 7j, -1 - 15.5j]]
    for form, function in {"_M({},{},{})": mp.hyp1f1, "_U({},{},{})": mp.hyperu,
                           "_M({},{}\\{})": mp.whitm, "_W({},{}\\{})": mp.whitw}.items():
        yield form, function, [ORDERS[1:], ONE, Z]
    yield "_F({},{};{};{})", mp.hyp2f1, [ORDERS, ONE, [2.25], Z]
    yield "_F({},1,2;3,{};{})", lambda a, b, z: mp.hyper([a, 1, 2], [3, b], z), [ORDERS, [4.5], Z]
    yield "_F({},1,1;2,2;{})", lambda a, z: mp.hyper([a, 1, 1], [2, 2], z), [[1, 0.5], [1, -1, 1j]]
    yield "_F(;{};{})", mp.hyp0f1, [ORDERS, Z]
    yield from elliptic_rows()


def elliptic_rows() -> Iterator[Row]:
    """The modulus that is set beforehand is 0.625."""
    yield "_K({})", lambda k: mp.ellipk(k * k), [MODULI + [-0.5, 1.5]]
    yield "_E({})", lambda k: mp.ellipe(k * k), [MODULI + [-0.5, 1.5]]
    yield "_LAMBDA({}\\{})", heuman, [ANGLES + [-41.25], ONE]
    families: list[tuple[Callable[[Any, Any], Any], list[str]]] = [
        (mp.ellipf, ["_F(k,x)", "_F(x|m)", "_F(x\\a)", "_F(x)"]),
        (mp.ellipe, ["_E(k,x)", "_E(x\\a)", "_IE(x)"]),
        (lambda u, m: mp.ellipe(amplitude(u, m), m), ["_E(x|m)"]),
        (jacobi_zeta, ["_Z(k,x)", "_Z(x\\a)"]),
        (lambda u, m: jacobi_zeta(amplitude(u, m), m), ["_Z(x|m)"]),
        (lambda x, m: mp.ellippi(0.25, x, m), ["_PI(k,.25,x)", "_PI(.25;x\\a)", "_PI(.25,x)"]),
        (lambda u, m: mp.ellippi(0.25, amplitude(u, m), m),
         ["_PI(.25;x,k)", "_PI(.25;x|m)", "_PI(.25;x)"]),
        (amplitude, ["_AF(k,x)", "_AM(x|m)", "_AM(x\\a)", "_AF(x)"])]
    others = {"TN": "sc", "CSCN": "ns", "SCN": "nc", "CTN": "cs"}
    for name in "SN CN DN TN SC CS NS NC ND DS SD CD DC CSCN SCN CTN".split():
        forms = [f"_{name}({inside})" for inside in ("k,x", "x|m", "x\\a", "x")]
        families.append((mp.ellipfun(others.get(name, name.lower())), forms))
    for index, (function, forms) in enumerate(families):
        for form in forms:
            yield from elliptic_grids(form, function, is_thorough=index < 11)


def elliptic_grids(form: str, function: Callable[..., Any], is_thorough: bool) -> Iterator[Row]:
    """A large argument goes only with real moduli: otherwise the amplitude has many branches."""
    notations: dict[str, tuple[Callable[[Any], Any], list[complex]]] = {
        "k": (lambda k: k * k, MODULI), "m": (lambda m: m, PARAMETERS),
        "a": (lambda a: mp.sin(a) ** 2, ONE), "": (lambda k: k * k, ONE)}
    letter = next(letter for letter in notations if letter in form)
    parameter, values = notations[letter]
    template = form.replace("x", "{0}").replace(letter or "?", "{1}")
    grid = [ANGLES, values] if is_thorough else [ANGLES[1:], values[-1:]]
    yield template, lambda x, y: function(x, parameter(y)), grid
    if is_thorough:
        reals = [value for value in values if not isinstance(value, complex)]
        yield template, lambda x, y: function(x, parameter(y)), [[-41.25], reals]


def spell(number: Any, digits: int = 17) -> str:
    if isinstance(number, (complex, mp.mpc)):
        return f"{spell(number.real)}+({spell(number.imag)})&I"
    text: str = mp.nstr(mp.mpf(number), digits)
    return text.replace("e+", "#").replace("e", "#")


def check(template: str, function: Callable[..., Any], point: tuple[complex, ...]) -> str:
    call = template.format(*(spell(argument) for argument in point))
    value = mp.mpc(function(*(mp.mpmathify(argument) for argument in point)))
    is_real = abs(value.imag) <= 1e-18 * abs(value)
    if abs(value) > 1e308:
        return f"      . Z={call}; FLO={{. N=N+1}}"
    if not is_real and not any(isinstance(x, complex) for x in point) and call[:4] not in (
            "_HAN", "_HEX"):
        return f"      . Z={call}; ERR={{. N=N+1}}"
    reference = "0" if abs(value) < 1e-324 else spell(value.real if is_real else value)
    return f"      . N=N+AGREES({call},{reference})"


def main() -> None:
    mp.mp.dps = 40
    checks = [check(template, function, point)
              for template, function, grid in rows() for point in product(*grid)]
    lines = [f"Functions of numbers, against mpmath {mp.__version__} at 40 digits",
             "* Each must agree to 1#-13 relative, or be ERR if real arguments give no real value.",
             "* Written by tests/reference/exalt_functions.py.",
             "      COMPLEX Z", "      CALL _SETK(.625)", *checks,
             "      CALL _SETM(.25)", "      PRINT _SN(1)=_SN(.5,1)",
             "      CALL _SALPHA(.5)", "      PRINT _SN(1)=_SN(1\\.5)",
             "      PRINT N", "      END",
             "      FUNCTION(INTEGER) AGREES((COMPLEX)VALUE,(COMPLEX)WANTED)",
             "      IF _ABS(VALUE-WANTED) &LE 1#-13*_ABS(WANTED),{. AGREES=1},{PRINT VALUE,WANTED}",
             "      END"]
    with open("tests/cases/exalt/functions.exl", "w", encoding="ascii") as program:
        program.write("\n".join(lines) + "\n")
    with open("tests/cases/exalt/functions.out", "w", encoding="ascii") as output:
        output.write(f"_T\n_T\n{len(checks)}\n")


main()
