// Added to the report by `calcreport watch` only: reloads on a new build and shows errors over the old one.
(() => {
  const build = document.currentScript.dataset.build;
  const KEY = "calcreport-preview-scroll";

  const saved = sessionStorage.getItem(KEY);
  if (saved) {
    sessionStorage.removeItem(KEY);
    const [left, top] = JSON.parse(saved);
    const restore = () => scrollTo({ left, top, behavior: "instant" });
    restore();
    // Fonts, figures and a #step in the address each move the page again.
    addEventListener("load", () => document.fonts.ready.then(restore));
  }

  const banner = document.createElement("pre");
  banner.id = "calcreport-error";
  banner.setAttribute("role", "alert");
  banner.style.cssText =
    "display:none;position:fixed;inset:0 0 auto;z-index:2147483647;max-height:50vh;overflow:auto;margin:0;" +
    "padding:1em 1.5em;white-space:pre-wrap;font:14px/1.5 monospace;color:#fff;background:#8b1a1a";
  document.body.append(banner);

  const show = (message) => {
    banner.textContent = message && (build ? `${message}\n\nThe report below is out of date.` : message);
    banner.style.display = message ? "block" : "none";
  };

  const events = new EventSource("/events");
  events.onerror = () => show("calcreport watch has stopped. Start it again to follow the file.");
  events.onmessage = (event) => {
    const state = JSON.parse(event.data);
    if (state.build === build) return show(state.error);
    events.close();
    history.scrollRestoration = "manual";
    sessionStorage.setItem(KEY, JSON.stringify([scrollX, scrollY]));
    location.reload();
  };
})();
