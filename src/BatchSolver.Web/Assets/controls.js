// Links, filters and buttons that change the page in place. Without scripts they work as ordinary links and forms.
(() => {
  "use strict";

  const typingPause = 250;
  let typing;

  function filter(form) {
    clearTimeout(typing);
    const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== "")).toString();
    live.show(form.action + (query && `?${query}`), { history: "replace" });
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== except) menu.open = false;
  }

  document.addEventListener("input", event => {
    const form = event.target.closest("form[data-filter]");
    if (!form) return;
    clearTimeout(typing);
    typing = setTimeout(() => filter(form), event.target.matches("select, [type=checkbox]") ? 0 : typingPause);
  });

  document.addEventListener("submit", async event => {
    const form = event.target;
    if (!form.matches("[data-filter], [data-in-place]")) return;
    event.preventDefault();
    if (form.matches("[data-filter]")) return filter(form);
    if (form.ariaBusy) return;

    form.ariaBusy = "true";
    await live.show(form.action, { body: new URLSearchParams(new FormData(form)) });
    form.ariaBusy = null;
    form.closest(":popover-open")?.hidePopover();
    form.closest(".menu")?.querySelector("summary").focus();
    closeMenus();
    if (document.activeElement === document.body) document.querySelector("main").focus({ preventScroll: true });
  });

  document.addEventListener("click", async event => {
    closeMenus(event.target.closest("a") ? null : event.target.closest(".menu"));
    const link = event.target.closest("a[data-in-place][href]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    const list = link.closest(".pager")?.parentElement;
    await live.show(link.href);
    if (list?.getBoundingClientRect().top < 0) list.scrollIntoView();
  });

  document.addEventListener("focusin", event => event.target.matches("main") || closeMenus(event.target.closest(".menu")));

  document.addEventListener("keydown", event => {
    if (event.key === "Escape") {
      event.target.closest(".menu")?.querySelector("summary").focus();
      closeMenus();
    } else if (event.key === "/" && !event.target.matches("input, textarea, select") && !event.ctrlKey && !event.metaKey) {
      const search = document.querySelector("input[type=search]");
      if (search) event.preventDefault();
      search?.focus();
    }
  });
})();
