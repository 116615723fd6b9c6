import { sha256 } from "../../base/lib/digest.js";
import { nameOf } from "../../base/snapshot/snapshot.js";
import { decode } from "../../base/text/text.js";
import { safeName } from "../sources/source.js";

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i;

export const isImage = (path: string): boolean => IMAGE.test(path);

/** An image as the site holds it. It is named by its content, so that two of one name cannot collide. */
export function siteImage(file: string, bytes: Buffer): { path: string; bytes: Buffer } {
  const extension = IMAGE.exec(file)?.[0].toLowerCase() ?? "";
  const name = safeName(nameOf(file).replace(IMAGE, "")).toLowerCase().slice(0, 50);
  const hash = sha256(bytes).slice(0, 12);
  return { path: `images/${name}-${hash}${extension}`, bytes: extension === ".svg" ? wrapSvg(bytes) : bytes };
}

const PIXELS: Record<string, number> = { "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 37.8, mm: 3.78, em: 16 };

/**
 * An SVG opened in a tab of its own can run script, and one shown as an image can neither do that nor load anything.
 * So it is published as the only image in an SVG of ours, which needs no list of what is harmful.
 */
function wrapSvg(svg: Buffer): Buffer {
  const { text } = decode(svg);
  const start = text.indexOf("<svg");
  const tag = text.slice(start, text.indexOf(">", start)).slice(0, 10_000);
  const attribute = (name: string): string => new RegExp(`\\s${name}=["']([^"']{0,100})`).exec(tag)?.[1]?.trim() ?? "";
  const length = (name: string): number => {
    const [, number, unit = ""] = /^([\d.]+)([a-z]{2})?$/.exec(attribute(name)) ?? [];
    return Number(number) * (PIXELS[unit] ?? 0);
  };
  const [, , boxWidth = 0, boxHeight = 0] = attribute("viewBox")
    .split(/[\s,]+/)
    .map(Number);
  const ratio = boxWidth > 0 && boxHeight > 0 ? boxWidth / boxHeight : 2;
  const width = length("width") || length("height") * ratio || boxWidth || 300;
  const height = length("height") || width / ratio;
  const size = `width="${width}" height="${height}"`;
  const image = `<image ${size} href="data:image/svg+xml;base64,${svg.toString("base64")}"/>`;
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">${image}</svg>\n`,
  );
}
