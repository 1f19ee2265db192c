// Keeps a page current: fetches it again and changes only what differs, so that focus, typing, menus and zoom all survive.
const live = (() => {
  "use strict";

  const main = document.querySelector("main"), banner = document.getElementById("offline");
  const secondsAfterFailure = 3;
  let timer, pending;

  const sameKind = (old, fresh) => old.nodeName === fresh.nodeName && old.id === fresh.id;
  const chartData = figure => figure.querySelector("script").textContent;

  function copyAttributes(old, fresh) {
    // Whether a menu or a table is unfolded is the reader's choice.
    const kept = name => name === "open" || name === "aria-busy";
    for (const { name } of [...old.attributes]) if (!kept(name) && !fresh.hasAttribute(name)) old.removeAttribute(name);
    for (const { name, value } of fresh.attributes) if (!kept(name) && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }

  function update(old, fresh) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    } else if (old.classList.contains("bs-chart")) {
      if (chartData(old) !== chartData(fresh)) old.replaceWith(fresh);
    } else if (!fresh.hasAttribute("data-unchanged")) {
      copyAttributes(old, fresh);
      updateChildren(old, fresh);
    }
  }

  // Old nodes that have no counterpart are removed; the others are never moved, as moving a node takes its focus.
  function updateChildren(parent, freshParent) {
    const isBlank = node => node.nodeType === Node.TEXT_NODE && !node.nodeValue.trim();
    let next = parent.firstChild;
    for (const fresh of [...freshParent.childNodes]) {
      let match = next;
      if (fresh.id) while (match && !sameKind(match, fresh)) match = match.nextSibling;
      else if (fresh.nodeType === Node.ELEMENT_NODE) while (match && isBlank(match)) match = match.nextSibling;

      if (!match || !sameKind(match, fresh)) {
        parent.insertBefore(fresh, next);
        continue;
      }
      while (next !== match) next = removed(next);
      next = match.nextSibling;
      update(match, fresh);
    }
    while (next) next = removed(next);
  }

  function removed(node) {
    const following = node.nextSibling;
    node.remove();
    return following;
  }

  function say(trouble) {
    banner.hidden = !trouble;
    if (banner.textContent !== trouble) banner.textContent = trouble;
  }

  function schedule(seconds = Number(main.dataset.refresh)) {
    clearTimeout(timer);
    if (seconds) timer = setTimeout(refresh, seconds * 1000);
  }

  function refresh() {
    if (!document.hidden && !pending) show(location.href);
  }

  const scriptsOf = page => [...page.querySelectorAll("head script")].map(script => script.getAttribute("src")).join();

  // Shows the page at a URL, or the one that a form leads to. With "push" or "replace" the address follows.
  async function show(url, { body, history: change } = {}) {
    pending?.abort();
    const request = pending = new AbortController();
    try {
      const headers = { "X-Shown-Version": main.querySelector("[data-version]")?.dataset.version ?? "" };
      const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, signal: request.signal });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (response.status >= 500 || (body && !response.ok && response.status !== 401)) {
        say(page.getElementById("problem")?.textContent ?? "The server is not answering. Trying again…");
        return schedule(secondsAfterFailure);
      }
      if (!response.ok || scriptsOf(page) !== scriptsOf(document)) return location.assign(body && !response.ok ? location.href : response.url);

      if (response.url !== location.href.split("#")[0]) history[change === "replace" ? "replaceState" : "pushState"](null, "", response.url);
      document.title = page.title;
      update(main, page.querySelector("main"));
      say("");
      schedule();
    } catch (failure) {
      if (failure.name === "AbortError") return;
      say("The server is not answering. Trying again…");
      schedule(secondsAfterFailure);
    } finally {
      if (pending === request) pending = null;
    }
  }

  let address = location.pathname + location.search;
  const remember = () => address = location.pathname + location.search;
  addEventListener("popstate", () => address === location.pathname + location.search || location.reload());
  document.addEventListener("visibilitychange", () => main.dataset.refresh && refresh());
  schedule();

  return { show: (url, how) => show(url, how).then(remember), say };
})();
