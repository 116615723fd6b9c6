/** A file of the site, or the parts of one, as text. */
export const whole = (parts) => parts && [...parts].join("");

/** Every file of a site as text, by its path. */
export const allMade = (files) => new Map([...files].map(([path, make]) => [path, whole(make())]));

/** The body of a page, of one passage. */
export const bodyWith = ({ html = "<h1>Title</h1>", text = "", headings = [], hasDiagram = false }) => ({
  passages: () => [{ html, text, headings }],
  hasDiagram,
});

/** A page with its body written out. */
export function unpacked({ body, ...page }) {
  const passages = [...body.passages()];
  const [html, text] = [passages.map((each) => each.html).join(""), passages.map((each) => each.text).join(" ")];
  return { ...page, html, text: text.trim(), headings: passages.flatMap((each) => each.headings) };
}
