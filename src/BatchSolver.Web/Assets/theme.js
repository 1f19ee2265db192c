// Runs before the page is painted, so that a chosen theme does not flash.
(() => {
  "use strict";

  const root = document.documentElement, key = "batchsolver-theme";
  const systemTheme = () => matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.classList.add("scripted");

  // Storage throws where the browser forbids it; the choice then lasts for this page.
  function stored(use) {
    try { return use(localStorage); } catch { return null; }
  }

  const chosen = stored(storage => storage.getItem(key));
  if (chosen) root.dataset.theme = chosen;

  // Choosing the system's own theme goes back to following the system.
  document.addEventListener("click", event => {
    if (!event.target.closest("#theme")) return;
    const next = (root.dataset.theme ?? systemTheme()) === "dark" ? "light" : "dark";
    if (next === systemTheme()) delete root.dataset.theme;
    else root.dataset.theme = next;
    stored(storage => root.dataset.theme ? storage.setItem(key, next) : storage.removeItem(key));
  });
})();
