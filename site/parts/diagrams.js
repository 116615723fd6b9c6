import { makeLabelsReadable } from "./contrast.js";

/** Below this share of its own size a diagram's labels cannot be read, so it scrolls instead. */
const SMALLEST_SCALE = 0.7;

const figures = new WeakMap();
let drawn = 0;
let queue = Promise.resolve();

/** Resolves when all are drawn. */
export function drawDiagrams(dark) {
  const { mermaid } = window;
  // On a page without the library, `mermaid` may be a heading with that id.
  if (typeof mermaid?.render !== "function") return;
  mermaid.startOnLoad = false;
  queue = queue.then(async () => {
    mermaid.initialize(settings(dark));
    for (const source of document.querySelectorAll("pre.mermaid")) await draw(mermaid, source);
  });
  return queue;
}

function settings(dark) {
  const { fontFamily, color, backgroundColor } = getComputedStyle(document.body);
  return {
    startOnLoad: false,
    securityLevel: "strict",
    suppressErrorRendering: true,
    theme: "base",
    fontFamily,
    themeVariables: {
      darkMode: dark,
      fontFamily,
      fontSize: "14px",
      background: backgroundColor,
      edgeLabelBackground: backgroundColor,
      primaryTextColor: color,
      primaryColor: dark ? "#1e2a44" : "#eaf0fd",
      primaryBorderColor: dark ? "#5f7fc4" : "#8aa5e0",
      lineColor: dark ? "#9ba5b5" : "#586273",
    },
  };
}

async function draw(mermaid, source) {
  const figure = figures.get(source) ?? document.createElement("figure");
  figures.set(source, figure);
  source.before(figure);
  try {
    const { svg } = await mermaid.render(`sw-diagram-${++drawn}`, source.textContent);
    figure.innerHTML = svg;
    figure.className = "diagram";
    figure.tabIndex = 0;
    const picture = figure.querySelector("svg");
    picture.style.minWidth = `${picture.viewBox.baseVal.width * SMALLEST_SCALE}px`;
    source.hidden = true;
    makeLabelsReadable(picture);
  } catch (cause) {
    figure.className = "undrawn";
    const isUnknownKind = cause?.name === "UnknownDiagramError";
    const problem = isUnknownKind ? "The site cannot draw this kind of diagram." : "This diagram could not be drawn.";
    figure.textContent = `${problem} Its source:`;
    source.hidden = false;
  }
}
