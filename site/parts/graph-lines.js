const SVG = "http://www.w3.org/2000/svg";
const BEND = 8;

/** Between stacked cards, lines run down the left: how far below a card's middle they start, and how far out. */
const LANES = { up: { drop: 0, gutter: 17 }, related: { drop: 16, gutter: 25 }, down: { drop: 28, gutter: 17 } };

function path(d, name) {
  const made = document.createElementNS(SVG, "path");
  made.setAttribute("d", d);
  made.setAttribute("class", name);
  return made;
}

/** The lines of one side share a trunk, so that three hundred are as easy to follow as three. */
function elbow([x1, y1], trunk, [x2, y2]) {
  const bend = Math.min(BEND, Math.abs(y2 - y1) / 2);
  const [out, down, back] = [trunk - x1, y2 - y1, x2 - trunk].map((way) => Math.sign(way) * bend);
  return `M${x1} ${y1}H${trunk - out}Q${trunk} ${y1} ${trunk} ${y1 + down}V${y2 - down}Q${trunk} ${y2} ${trunk + back} ${y2}H${x2}`;
}

const arrow = ([x, y]) => `M${x} ${y}l-7 -4v8z`;

/** Joins the cards wherever the style sheet put them: side by side, or one above the other on a phone. */
export function drawLines(stage) {
  const origin = stage.getBoundingClientRect();
  const endsOf = (card) => {
    const { left, right, top, height } = card.getBoundingClientRect();
    const y = Math.round(top + height / 2 - origin.top);
    return { left: [left - origin.left, y], right: [right - origin.left, y] };
  };
  const centre = endsOf(stage.querySelector(".graph-centre"));
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("aria-hidden", true);
  for (const card of stage.querySelectorAll(".graph-node")) {
    const { side } = card.closest("[data-side]").dataset;
    const own = endsOf(card);
    const [from, to] = side === "up" ? [own, centre] : [centre, own];
    const beside = from.right[0] < to.left[0];
    const { drop, gutter } = LANES[side];
    const start = beside ? from.right : [from.left[0], from.left[1] + drop];
    const trunk = beside ? (start[0] + to.left[0]) / 2 - (side === "up" ? 12 : 0) : centre.left[0] - gutter;
    svg.append(path(elbow(start, trunk, to.left), side));
    if (side !== "related") svg.append(path(arrow(to.left), "arrow"));
  }
  stage.querySelector("svg")?.remove();
  stage.prepend(svg);
}
