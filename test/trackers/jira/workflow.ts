const status = (id, name, key) => ({ id, name, statusCategory: { key } });

export const STATUSES = {
  inbox: status("1", "Inbox", "new"),
  ready: status("2", "Ready", "new"),
  building: status("3", "Building", "indeterminate"),
  checking: status("4", "Checking", "indeterminate"),
  shipped: status("5", "Shipped", "done"),
};

export const RESOLUTIONS = [
  { id: "1", name: "Duplicate" },
  { id: "2", name: "Won't Do" },
  { id: "3", name: "Done" },
];

const resolution = { name: "Resolution", required: true, allowedValues: RESOLUTIONS };
const step = (id, to, fields = {}) => ({ id, name: `To ${STATUSES[to].name}`, to: STATUSES[to], fields });

/** Transitions by the name of the status that they leave. No name is Jira's own, and closing takes four steps. */
export const workflow = () => ({
  Inbox: [step("11", "ready")],
  Ready: [step("21", "inbox"), step("22", "building")],
  Building: [step("31", "ready"), step("32", "checking")],
  Checking: [step("41", "building"), step("42", "shipped", { resolution })],
  Shipped: [step("51", "ready")],
});

export const STATES = {
  todo: { status: STATUSES.inbox, resolution: null },
  doing: { status: STATUSES.building, resolution: null },
  done: { status: STATUSES.shipped, resolution: RESOLUTIONS[2] },
  dropped: { status: STATUSES.shipped, resolution: RESOLUTIONS[1] },
};

export function stateOf({ status, resolution }) {
  if (status.statusCategory.key === "done") return resolution?.name === "Done" ? "done" : "dropped";
  return status.statusCategory.key === "indeterminate" ? "doing" : "todo";
}
