import { element } from "./element.js";

export const root = document.documentElement.dataset.root ?? "";

const loading = new Map();

/** Loads a data file by a script element, since file:// has no fetch. One that failed is tried again the next time. */
export function load(name) {
  const start = (resolve, reject) => {
    const script = element("script", { src: `${root}assets/${name}.js` });
    script.onload = () => resolve(globalThis.siteData[name]);
    script.onerror = () => {
      loading.delete(name);
      reject(new Error(`${script.src} did not load`));
    };
    document.head.append(script);
  };
  if (!loading.has(name)) loading.set(name, new Promise(start));
  return loading.get(name);
}
