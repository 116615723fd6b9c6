import type { Outline } from "../../../base/text/markdown/outline.js";
import { DECORATION, idKey, TASK_ID } from "../read/local-ids.js";
import { cellsAt, type Span, spanText } from "../read/marks.js";
import { isOnlyStatus } from "./status.js";

const ID_CELL = new RegExp(`^${DECORATION.source}(${TASK_ID.source})(?!\\s*(?:[-–,.]{1,3}|to|through)\\s*T-?\\d)`, "u");
const DIVIDER = /^[\s|:]*-[\s|:-]*$/;

export interface TaskRow {
  id: string;
  at: number;
  status: Span | undefined;
}

/** The table row of each task, by the key of its ID. A row that gives a status wins over one that does not. */
export function taskRows(doc: Outline): Map<string, TaskRow> {
  const rows = new Map<string, TaskRow>();
  let statusColumn: number | undefined;
  for (let at = 0; at < doc.visible.length; at++) {
    const line = doc.visible[at] ?? "";
    if (!line.includes("|")) {
      statusColumn = undefined;
    } else if (DIVIDER.test(line)) {
      statusColumn = cellsAt(doc, at - 1).findIndex((cell) =>
        /^\W{0,4}(?:status|state|done)\W{0,4}$/i.test(spanText(doc, cell)),
      );
    } else if (statusColumn !== undefined) {
      const cells = cellsAt(doc, at);
      const id = cells.slice(0, 3).flatMap((cell) => ID_CELL.exec(spanText(doc, cell))?.[1] ?? [])[0];
      if (!id || rows.get(idKey(id))?.status) continue;
      const status = cells[statusColumn] ?? cells.find((cell) => isOnlyStatus(spanText(doc, cell)));
      rows.set(idKey(id), { id, at, status });
    }
  }
  return rows;
}
