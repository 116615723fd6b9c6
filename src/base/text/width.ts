const WIDE =
  /\p{Emoji_Presentation}\ufe0f?|\p{Extended_Pictographic}\ufe0f|[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/gu;

/** The columns that a text takes in a fixed-width font: two for a Chinese character or an emoji, none for an accent. */
export const displayWidth = (text: string): number =>
  [...text.replace(WIDE, "  ").replace(/[\u0300-\u036f]/g, "")].length;
