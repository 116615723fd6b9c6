// A diagram's author picks fills for a white page, and the theme picks the colour of the labels. Where the two clash,
// the label becomes black or white. It goes by what is drawn, so it holds for every kind of diagram and of styling.

/** WCAG's minimum for ordinary text. Black or white reaches it on any colour. */
const LEAST_CONTRAST = 4.5;
const TRANSPARENT = [0, 0, 0, 0];

/** A computed colour as red, green, blue and alpha. Gradients and `none` count as transparent. */
function parseColour(css, opacity = 1) {
  if (!css.startsWith("rgb")) return TRANSPARENT;
  const [red, green, blue, alpha = 1] = css.match(/[\d.]+/g).map(Number);
  return [red, green, blue, alpha * opacity];
}

const paintOver = (below, colour) => below.map((value, at) => value + (colour[at] - value) * colour[3]);

function luminance(colour) {
  const [red, green, blue] = colour.map((value) => {
    const share = value / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(one, other) {
  const levels = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(...levels) / Math.min(...levels);
}

/** The filled shapes, in the order in which they are painted. */
function filledShapes(svg) {
  return [...svg.querySelectorAll("rect, circle, ellipse, polygon, path")].flatMap((shape) => {
    const { fill, fillOpacity, opacity } = getComputedStyle(shape);
    const colour = parseColour(fill, fillOpacity * opacity);
    const isPainted = colour[3] > 0 && !shape.closest("defs, marker, symbol, clipPath");
    return isPainted ? { shape, colour, box: shape.getBoundingClientRect() } : [];
  });
}

function covers({ shape, box }, point) {
  if (point.x < box.left || point.x > box.right || point.y < box.top || point.y > box.bottom) return false;
  return shape.isPointInFill(point.matrixTransform(shape.getScreenCTM().inverse()));
}

/** The colour behind the middle of a label. */
function backgroundOf(label, shapes, page) {
  const { x, y, width, height } = label.getBoundingClientRect();
  const middle = new DOMPoint(x + width / 2, y + height / 2);
  const isBelow = ({ shape }) => shape.compareDocumentPosition(label) & Node.DOCUMENT_POSITION_FOLLOWING;
  const fills = shapes.filter((each) => covers(each, middle) && isBelow(each)).map(({ colour }) => colour);
  const backgrounds = [];
  for (let box = label; box instanceof HTMLElement; box = box.parentElement) {
    backgrounds.unshift(parseColour(getComputedStyle(box).backgroundColor));
  }
  return [...fills, ...backgrounds].reduce(paintOver, page);
}

const hasOwnText = ({ childNodes }) => [...childNodes].some((node) => node instanceof Text && node.data.trim() !== "");

export function makeLabelsReadable(svg) {
  const page = parseColour(getComputedStyle(document.body).backgroundColor);
  const shapes = filledShapes(svg);
  const labels = [...svg.querySelectorAll("text, tspan, foreignObject *")].filter(hasOwnText);
  // Everything is measured before anything changes, or the browser would lay the page out again for each label.
  const readings = labels.map((label) => {
    const property = label instanceof HTMLElement ? "color" : "fill";
    const background = backgroundOf(label, shapes, page);
    return { label, property, background, ink: getComputedStyle(label)[property] };
  });
  for (const { label, property, background, ink } of readings) {
    const isReadable = contrast(paintOver(background, parseColour(ink)), background) >= LEAST_CONTRAST;
    const best = contrast([0, 0, 0], background) > contrast([255, 255, 255], background) ? "#000" : "#fff";
    // A readable one is pinned too, since it may lie inside one that changes.
    label.style.setProperty(property, isReadable ? ink : best, "important");
  }
}
