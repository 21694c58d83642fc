// The checker's tools: symbol tips, dependencies, ticks and queries. The report reads whole without them.
(() => {
  "use strict";
  const FORMAT = 1;
  const input = document.body.dataset.review;
  const storageKey = "calcreport-review-" + input;
  const steps = new Map([...document.querySelectorAll(".step[data-number]")].map((step) => [step.id, step]));
  const uses = new Map([...steps].map(([id, step]) => [id, step.dataset.uses.split(" ").filter((u) => steps.has(u))]));
  const usedBy = new Map([...steps.keys()].map((id) => [id, []]));
  for (const [id, sources] of uses) for (const source of sources) usedBy.get(source).push(id);
  const about = (step) => step.querySelector(".what, .says").textContent.trim();

  function make(tag, attributes, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else element.setAttribute(name, value);
    }
    element.append(...children);
    return element;
  }

  // Tips

  const tip = make("div", { class: "review-tip", role: "tooltip", id: "review-tip", hidden: "" });
  document.body.append(tip);
  let tipped = null;

  function hideTip() {
    tip.hidden = true;
    tipped?.removeAttribute("aria-describedby");
  }

  function showTip(event) {
    const symbol = event.target.closest?.("a.sym");
    if (!symbol) return;
    const value = make("b", {});
    value.innerHTML = symbol.innerHTML + (symbol.dataset.value ? " = " + symbol.dataset.value : "");
    const step = symbol.hash.replace(/.*step-/, "");
    tip.replaceChildren(value, [symbol.dataset.about, `(step ${step})`].join(" ").trim());
    tip.style.left = "0";
    tip.hidden = false;
    const box = symbol.getBoundingClientRect();
    const left = Math.min(box.left, document.documentElement.clientWidth - tip.offsetWidth - 8);
    tip.style.left = Math.max(left, 4) + scrollX + "px";
    tip.style.top = box.bottom + scrollY + 6 + "px";
    tipped = symbol;
    symbol.setAttribute("aria-describedby", tip.id);
  }

  for (const name of ["mouseover", "focusin"]) document.addEventListener(name, showTip);
  for (const name of ["mouseout", "focusout"]) document.addEventListener(name, hideTip);
  document.addEventListener("keydown", (event) => event.key === "Escape" && hideTip());
  if (!steps.size) return;

  // Dependencies

  function reach(id, links) {
    const found = new Set(links.get(id));
    for (const next of found) for (const further of links.get(next)) found.add(further);
    return [...steps.keys()].filter((other) => found.has(other) && other !== id);
  }

  function listed(title, ids) {
    const links = ids.flatMap((id) => [", ", make("a", { href: "#" + id, title: about(steps.get(id)) }, steps.get(id).dataset.number)]);
    return make("p", {}, title + ": ", ...(ids.length ? links.slice(1) : ["none"]));
  }

  function trace(step, button) {
    const wasOpen = button.getAttribute("aria-expanded") === "true";
    document.querySelector(".review-panel.trace")?.remove();
    document.querySelector(".review-tools [aria-expanded=true]")?.setAttribute("aria-expanded", "false");
    for (const other of steps.values()) other.classList.remove("upstream", "downstream");
    if (wasOpen) return;
    const panel = make("div", { class: "review-panel trace" });
    for (const [title, links, mark] of [["Depends on", uses, "upstream"], ["Used by", usedBy, "downstream"]]) {
      const all = reach(step.id, links), direct = links.get(step.id);
      const further = all.filter((id) => !direct.includes(id));
      for (const id of all) steps.get(id).classList.add(mark);
      panel.append(listed(title, direct), ...(further.length ? [listed("and through those", further)] : []));
    }
    step.append(panel);
    button.setAttribute("aria-expanded", "true");
  }

  // Ticks and queries

  let marks = new Map();
  const progress = make("progress", { max: steps.size, "aria-label": "Steps ticked" });
  const tally = make("span", { role: "status" });
  const message = make("span", { role: "alert" });

  function note() {
    const entries = [...steps].filter(([id]) => marks.has(id));
    return {
      calcreport_review: FORMAT,
      title: document.title,
      input,
      summary: tally.textContent,
      steps: entries.map(([id, step]) => ({ id, step: step.dataset.number, description: about(step), ...marks.get(id) })),
    };
  }

  // A report built from the same input at another time may number its steps differently.
  function marksOf(loaded) {
    if (loaded?.calcreport_review > FORMAT) throw new Error("This note is from a newer calcreport.");
    if (loaded?.calcreport_review !== FORMAT || !Array.isArray(loaded.steps)) throw new Error("This is not a review note.");
    if (loaded.input !== input) throw new Error("This note belongs to another input, so it was not loaded.");
    const fitting = loaded.steps.filter((entry) => steps.has(entry?.id) && entry.description === about(steps.get(entry.id)));
    if (fitting.length < loaded.steps.length) message.textContent = `${loaded.steps.length - fitting.length} marks fit no step here.`;
    const state = (entry) => (["ticked", "queried"].includes(entry.state) ? entry.state : "");
    return new Map(fitting.map((entry) => [entry.id, { state: state(entry), comment: String(entry.comment ?? "") }]));
  }

  function show(step) {
    const { state = "", comment = "" } = marks.get(step.id) ?? {};
    for (const name of ["ticked", "queried"]) {
      step.classList.toggle(name, state === name);
      step.querySelector(`[data-mark=${name}]`).setAttribute("aria-pressed", state === name);
    }
    let panel = step.querySelector(".review-panel.comment");
    if (state !== "queried" && !comment) return panel?.remove();
    if (!panel) {
      const field = make("textarea", { rows: 2, oninput: () => change(step, { comment: field.value }, false) });
      panel = make("div", { class: "review-panel comment" }, make("label", {}, `Comment on step ${step.dataset.number}`, field));
      step.append(panel);
    }
    panel.querySelector("textarea").value = comment;
  }

  function count() {
    const total = (state) => [...marks.values()].filter((mark) => mark.state === state).length;
    progress.value = total("ticked");
    tally.textContent = `${total("ticked")} of ${steps.size} steps ticked, ${total("queried")} queried`;
  }

  function keep() {
    count();
    try {
      localStorage.setItem(storageKey, JSON.stringify(note()));
    } catch {
      message.textContent = "This browser keeps nothing: export the note before you close the page.";
    }
  }

  function change(step, update, redraw = true) {
    const mark = { state: "", comment: "", ...marks.get(step.id), ...update };
    if (mark.state || mark.comment) marks.set(step.id, mark);
    else marks.delete(step.id);
    if (redraw) show(step);
    keep();
  }

  function toggle(step, state) {
    change(step, { state: marks.get(step.id)?.state === state ? "" : state });
    if (marks.get(step.id)?.state === "queried") step.querySelector("textarea").focus();
  }

  function restore() {
    try {
      const kept = localStorage.getItem(storageKey);
      if (kept) marks = marksOf(JSON.parse(kept));
    } catch {
      // Storage is off, or holds something else: start with no marks.
    }
    steps.forEach(show);
    count();
  }

  function exportNote() {
    const url = URL.createObjectURL(new Blob([JSON.stringify(note(), null, 2)], { type: "application/json" }));
    make("a", { href: url, download: document.title.replace(/[\\/:*?"<>|]/g, "-") + ".review.json" }).click();
    setTimeout(() => URL.revokeObjectURL(url), 1000);
  }

  // Loading adds to the marks made here; where both have a comment, both are kept.
  async function loadNote() {
    message.textContent = "";
    try {
      for (const [id, mark] of marksOf(JSON.parse(await chooser.files[0].text()))) {
        const own = marks.get(id)?.comment ?? "";
        const comment = own.includes(mark.comment) ? own : mark.comment.includes(own) ? mark.comment : own + "\n" + mark.comment;
        marks.set(id, { state: mark.state, comment });
      }
      steps.forEach(show);
      keep();
    } catch (error) {
      message.textContent = error instanceof SyntaxError ? "This is not a review note." : error.message;
    }
    chooser.value = "";
  }

  function nextOpen() {
    const open = [...steps.values()].find((step) => !marks.get(step.id)?.state);
    open?.scrollIntoView({ block: "center" });
    open?.querySelector("button").focus({ preventScroll: true });
  }

  const button = (label, attributes) => make("button", { type: "button", ...attributes }, label);
  const chooser = make("input", { type: "file", accept: ".json", hidden: "", onchange: loadNote });
  for (const step of steps.values()) {
    const named = (words) => ({ "aria-label": `${words} step ${step.dataset.number}`, title: `${words} this step` });
    step.tabIndex = -1;
    step.prepend(make("div", { class: "review-tools" },
      button("✓", { ...named("Tick"), "data-mark": "ticked", onclick: () => toggle(step, "ticked") }),
      button("?", { ...named("Query"), "data-mark": "queried", onclick: () => toggle(step, "queried") }),
      button("⇅", { ...named("Trace"), "aria-expanded": "false", onclick: (event) => trace(step, event.currentTarget) }),
    ));
  }
  for (const article of document.querySelectorAll("article.calcreport")) article.classList.add("reviewed");
  document.body.prepend(make("div", { class: "review-bar", role: "region", "aria-label": "Review" },
    progress, tally, button("Next open step", { onclick: nextOpen }), button("Export note", { onclick: exportNote }),
    button("Load note", { onclick: () => chooser.click() }), chooser, message,
  ));
  addEventListener("storage", (event) => event.key === storageKey && restore());
  restore();
})();
