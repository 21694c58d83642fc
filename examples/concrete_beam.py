"""A two-span concrete beam, from the analysis to the bending reinforcement that it needs."""

from calcreport import Beam, Sheet, maths, write

results = Beam(
    spans=["6 m", "6 m"],
    material={"E": "33 GPa"},
    section={"shape": "rectangle", "b": "300 mm", "h": "550 mm"},
    loads=[
        {"type": "uniform", "q": "25 kN/m", "case": "G", "label": "Permanent, with self-weight"},
        {"type": "uniform", "q": "15 kN/m", "case": "Q", "label": "Imposed"},
    ],
    cases={"Q": {"pattern": True}},
    combinations={"ULS": {"factors": {"G": 1.35, "Q": 1.5}}},
).solve()

project = {"project": "Worked example", "number": "EX-11", "revision": "A", "date": "2026-12-21"}
sheet = Sheet("Concrete beam: bending reinforcement", **project)
beam = results.worksheet(sheet, detail="summary")
b, h = beam.input("b"), beam.input("h")

sheet.heading("Design basis")
code = sheet.reference("EN 1992-1-1:2004, Design of concrete structures, with its recommended values.")
sheet.assume("The section is rectangular, with tension reinforcement only, and the steel yields.")
sheet.assume("The stress block is rectangular, 0.8 of the neutral-axis depth.", ref=(code, " 3.1.7"))
sheet.assume("Elastic moments are used as they are: no redistribution, and no rounding over the support.")
sheet.assume("Shear, cracking, deflection and detailing are checked elsewhere.")
f_ck = sheet.input("f_ck", "30 MPa", "Concrete strength")
f_yk = sheet.input("f_yk", "500 MPa", "Steel strength")
gamma_c, gamma_s = (
    sheet.input("gamma_c", 1.5, "Factor for concrete"),
    sheet.input("gamma_s", 1.15, "For steel"),
)
alpha_cc = sheet.input("alpha_cc", 1.0, "Factor for long-term effects")
f_cd = sheet.calc("f_cd", alpha_cc * f_ck / gamma_c, "Design strength", ref=(code, " 3.1.6"))
f_yd = sheet.calc("f_yd", f_yk / gamma_s, "Design yield stress")
f_ctm = sheet.input("f_ctm", "2.9 MPa", "Mean tensile strength", ref=(code, " Table 3.1"))
c = sheet.input("c", "40 mm", "Cover to the main bars")
phi = sheet.input("phi", "20 mm", "Bar diameter")
d = sheet.calc("d", h - c - phi / 2, "Effective depth")
A_bar = sheet.calc("A_bar", maths.pi * phi**2 / 4, "Area of one bar")
least = maths.maximum(0.26 * f_ctm / f_yk, 0.0013) * b * d
A_min = sheet.calc("A_s_min", least, "Minimum reinforcement", ref=(code, " 9.2.1.1"))

required = {}
faces = (("Span", "max", "at the bottom of both spans"), ("Support", "min", "at the top over B"))
for place, bound, face in faces:
    sheet.heading(f"{place} reinforcement")
    M_Ed = beam.extreme("M_Ed", "moment", bound, "ULS")
    mu = sheet.calc("mu", abs(M_Ed) / (b * d**2 * f_cd), "Relative moment")
    xi = sheet.calc("xi", (1 - maths.sqrt(1 - 2 * mu)) / 0.8, "Relative depth of the neutral axis")
    z = sheet.calc("z", d * (1 - 0.4 * xi), "Lever arm")
    A_req = sheet.calc("A_s_req", maths.maximum(abs(M_Ed) / (z * f_yd), A_min), "Reinforcement needed")
    bars = sheet.calc("n", maths.ceil(A_req / A_bar), "Number of bars")
    A_prov = sheet.calc("A_s_prov", bars * A_bar, "Reinforcement provided")
    sheet.check(A_req <= A_prov, f"{place}: bending")
    xi_prov = sheet.calc("xi_prov", A_prov * f_yd / (0.8 * b * d * f_cd), "Neutral axis with these bars")
    sheet.check(xi_prov <= 0.45, f"{place}: ductility", ref=(code, " 5.6.3"))
    sheet.text("Provide ", bars.value, " bars of ", phi.value, f" {face}.")
    required[place] = A_req
sheet.first_sheet()

if __name__ == "__main__":
    write(sheet, "concrete_beam.pdf")
