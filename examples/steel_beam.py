"""A propped steel beam, from the analysis to its stress and deflection checks."""

from calcreport import Beam, Sheet, maths, write

results = Beam(
    spans=["7 m"],
    supports=["fixed", "roller"],
    material={"E": "210 GPa"},
    section={"shape": "i", "b": "170 mm", "h": "360 mm", "tw": "8 mm", "tf": "12.7 mm"},
    loads=[
        {"type": "uniform", "q": "12 kN/m", "case": "G", "label": "Permanent, with self-weight"},
        {"type": "uniform", "q": "14 kN/m", "case": "Q", "label": "Imposed"},
    ],
    combinations={"ULS": {"factors": {"G": 1.35, "Q": 1.5}}, "SLS": {"factors": {"G": 1, "Q": 1}}},
).solve()

project = {"project": "Worked example", "number": "EX-12", "revision": "A", "date": "2026-12-21"}
sheet = Sheet("Steel beam: stress and deflection", **project)
beam = results.worksheet(sheet, detail="summary")
b, h, t_w, t_f, I, l = (beam.input(key) for key in ("b", "h", "tw", "tf", "I", "l"))

sheet.heading("Design basis")
code = sheet.reference("EN 1993-1-1:2005, Design of steel structures, with its recommended values.")
sheet.assume("Design is elastic, the section is of class 3 or better, and its fillets are ignored.")
sheet.assume("Both flanges are held against lateral-torsional buckling.")
sheet.assume("The web does not buckle in shear, and is stiffened at the supports.")
f_y = sheet.input("f_y", "355 MPa", "Yield strength")
gamma = sheet.input("gamma_M0", 1.0, "Partial factor")
f_d = sheet.calc("f_d", f_y / gamma, "Design strength")

sheet.heading("Stresses at the fixed end")
M_Ed = beam.at("M_Ed", "moment", "A", "ULS")
V_Ed = beam.at("V_Ed", "shear", "A", "ULS")
sigma = sheet.calc("sigma", abs(M_Ed) * h / (2 * I), "Bending stress", ref="Navier")
sheet.check(sigma <= f_d, "Bending", ref=(code, " 6.2.1"))
h_w = sheet.calc("h_w", h - 2 * t_f, "Depth of the web")
tau = sheet.calc("tau", V_Ed / (h_w * t_w), "Shear stress", ref=(code, " 6.2.6"))
sheet.check(tau <= f_d / maths.sqrt(3), "Shear")
sheet.text(
    "Where the web meets a flange, the shear stress of ",
    sheet.step_of(tau),
    " acts with part of ",
    sigma,
    ".",
)
sigma_v = sheet.calc("sigma_v", maths.sqrt((sigma * h_w / h) ** 2 + 3 * tau**2), "Equivalent stress")
sheet.check(sigma_v <= f_d, "Combined stresses", ref=(code, " 6.2.1"))

sheet.heading("Deflection")
w = beam.extreme("w", "deflection", "abs", "SLS")
w_lim = sheet.calc("w_lim", l / 300, "Limit")
sheet.check(abs(w) <= w_lim, "Deflection")
sheet.first_sheet()

if __name__ == "__main__":
    write(sheet, "steel_beam.pdf")
