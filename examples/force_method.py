"""The four-span beam by the force method, from first principles: no beam solver, only the Sheet."""

from calcreport import Sheet, maths, write
from calcreport.maths import integral, piecewise, summation, vector

project = {"project": "Worked example", "number": "EX-10", "revision": "A", "date": "2026-12-21"}
sheet = Sheet("Four-span beam from first principles", **project)
x, a = maths.variable("x", "m"), maths.variable("a", "m")
i, j = maths.variable("i"), maths.variable("j")

sheet.heading("Input")
l = sheet.input("l", ["4 m", "7 m", "3 m", "5 m"], "Spans")
n = sheet.input("n", len(l), "Number of spans")
s = sheet.calc("s", vector(summation(l[j], j, 1, i), i, n), "Right end of each span")
L = sheet.calc("L", s[n], "Total length")
q = sheet.input("q", "10 kN/m", "Uniform load")
E = sheet.input("E", "30 GPa", "Elastic modulus")
nu = sheet.input("nu", 0.2, "Poisson's ratio")
G = sheet.calc("G", E / (2 * (1 + nu)), "Shear modulus")
b, h = sheet.input("b", "250 mm", "Width"), sheet.input("h", "500 mm", "Depth")
A = sheet.calc("A", b * h, "Area")
I = sheet.calc("I", b * h**3 / 12, "Second moment of area")
A_s = sheet.calc("A_s", 5 * A / 6, "Shear area")

sheet.heading("Primary system")
sheet.text("Without its inner supports the beam is one simple span. Their reactions are the unknowns.")
r = sheet.calc("r", n - 1, "Unknowns")
moment = piecewise(((a / L - 1) * x, x < a), otherwise=(x / L - 1) * a)
m = sheet.function("m", (x, a), moment, ("Moment under an upward unit force at ", a))
v = sheet.function("v", (x, a), piecewise((a / L - 1, x < a), otherwise=a / L), "Its shear")
M_F = sheet.function("M_F", x, q * x * (L - x) / 2, "Moment under the load")
V_F = sheet.function("V_F", x, q * (L / 2 - x), "Shear under the load")
inner = range(1, len(l))
sheet.plot([m(x, s[k]) for k in inner], x, 0, L, "Unit moments", downward=True)
sheet.plot([v(x, s[k]) for k in inner], x, 0, L, "Unit shears")
sheet.plot(M_F(x), x, 0, L, "Moment under the load", downward=True)
sheet.plot(V_F(x), x, 0, L, "Shear under the load")


def displacement(at, M, V):
    """The unit-load theorem."""
    return integral(m(x, at) * M / (E * I), x, 0, L) + integral(v(x, at) * V / (G * A_s), x, 0, L)


sheet.heading("Compatibility")
flexibility = maths.matrix(displacement(s[i], m(x, s[j]), v(x, s[j])), i, r, j, r)
delta = sheet.calc("delta", flexibility, "Flexibility matrix")
Delta_F = sheet.calc("Delta_F", vector(displacement(s[i], M_F(x), V_F(x)), i, r), "Load terms", unit="mm")
X = sheet.calc("X", -maths.solve(delta, Delta_F), "Reactions of the inner supports")

sheet.heading("Results")
M = sheet.function("M", x, M_F(x) + summation(m(x, s[i]) * X[i], i, 1, r), "Bending moment")
sheet.plot(M(x), x, 0, L, "Bending moment", downward=True)
span = (x, s[i] - l[i], s[i])
M_sup = sheet.calc("M_sup", vector(M(s[i]), i, r), "Over the inner supports")
M_max = sheet.calc("M_max", vector(maths.largest(M(x), *span), i, n), "Largest in each span")
V = sheet.function("V", x, V_F(x) + summation(v(x, s[i]) * X[i], i, 1, r), "Shear force")
sheet.plot(V(x), x, 0, L, "Shear force")
V_max = sheet.calc("V_max", vector(maths.largest(V(x), *span), i, n), "Largest in each span")
V_min = sheet.calc("V_min", vector(maths.smallest(V(x), *span), i, n), "Smallest in each span")
w = sheet.function("w", a, displacement(a, M(x), V(x)), "Deflection", unit="mm")
sheet.plot(w(x), x, 0, L, "Deflection")
w_min = sheet.calc("w_min", maths.smallest(w(x), x, 0, L), "Largest deflection", digits=3)
x_w = sheet.calc("x_w", maths.where_smallest(w(x), x, 0, L), "Its place", digits=3)

if __name__ == "__main__":
    write(sheet, "force_method.pdf")
