// Keeps a live page current by fetching it again. The server makes all markup;
// without this script the page is only a still.
"use strict";

const period = 1000;
const patience = 30000;

// XMLHttpRequest parses a document with no string that Trusted Types would refuse.
function refresh() {
  const main = document.querySelector("main[data-live]");
  if (!main) return;
  if (document.hidden || !getSelection().isCollapsed) return setTimeout(refresh, period);
  const request = new XMLHttpRequest();
  request.open("GET", location.href);
  request.responseType = "document";
  request.timeout = patience;
  request.onloadend = () => {
    const fresh = request.response?.querySelector("main");
    document.getElementById("stale").hidden = Boolean(fresh);
    if (fresh) patch(main, fresh);
    setTimeout(refresh, period);
  };
  request.send();
}

// patch replaces only what differs, so that focus and scrolling survive.
function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  const children = [...fresh.childNodes];
  if (old.childNodes.length === children.length && old.cloneNode().isEqualNode(fresh.cloneNode())) {
    [...old.childNodes].forEach((child, i) => patch(child, children[i]));
  } else {
    old.replaceWith(fresh);
  }
}

setTimeout(refresh, period);
