
// Turns the sections of each .bs-tabs into tabs. Without scripts, they stand one under another.
(() => {
  "use strict";

  for (const tabs of document.querySelectorAll(".bs-tabs")) {
    const panels = [...tabs.children];
    const list = document.createElement("div");
    list.className = "bs-tablist";
    list.setAttribute("role", "tablist");

    const select = chosen => panels.forEach((panel, k) => {
      panel.hidden = k !== chosen;
      list.children[k].setAttribute("aria-selected", k === chosen);
      list.children[k].tabIndex = k === chosen ? 0 : -1;
    });

    panels.forEach((panel, k) => {
      const tab = list.appendChild(document.createElement("button"));
      tab.type = "button";
      tab.textContent = panel.firstElementChild.textContent;
      tab.setAttribute("role", "tab");
      panel.setAttribute("role", "tabpanel");
      panel.setAttribute("aria-label", tab.textContent);
      tab.addEventListener("click", () => select(k));
      tab.addEventListener("keydown", event => {
        const step = { ArrowLeft: panels.length - 1, ArrowRight: 1 }[event.key];
        if (!step) return;
        const next = (k + step) % panels.length;
        select(next);
        list.children[next].focus();
      });
    });

    tabs.prepend(list);
    select(0);
  }
})();
