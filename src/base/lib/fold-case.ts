/** Without case, width or the accents of Latin and Greek. In other scripts a mark makes another letter. */
export const foldCase = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=[a-zα-ω])[\u0300-\u036f]+/g, "")
    .replace(/[ßς]/g, (letter) => (letter === "ß" ? "ss" : "σ"))
    .normalize("NFC");
