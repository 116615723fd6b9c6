export const RELOAD = "_live/reload.js";
export const EVENTS = "_live/events";

/**
 * Runs in each served page. The server names its version on every connection, so no change is missed between two.
 * A hidden tab hangs up, because a browser allows only six connections to one host.
 */
export const RELOAD_SCRIPT = `(() => {
  const { version } = document.currentScript.dataset;
  const banner = document.createElement("div");
  banner.setAttribute("role", "alert");
  banner.style.cssText =
    "position:fixed;inset:auto 0 0;z-index:99;max-height:40vh;overflow:auto;padding:1em;" +
    "background:#7f1d1d;color:#fff;font:14px/1.5 monospace;white-space:pre-wrap";
  let events;
  function follow() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("/${EVENTS}");
    events.onmessage = ({ data }) => {
      const now = JSON.parse(data);
      banner.textContent = now.problem;
      if (now.version !== version) location.reload();
      else if (now.problem) document.body.append(banner);
      else banner.remove();
    };
  }
  document.addEventListener("visibilitychange", follow);
  follow();
})();
`;

export function withReload(html: string, version: string): string {
  const end = html.includes("</body>") ? html.lastIndexOf("</body>") : html.length;
  return `${html.slice(0, end)}<script src="/${RELOAD}" data-version="${version}"></script>${html.slice(end)}`;
}
