/**
 * The first line of each symbol's label, by id.
 * @param {string} text A diagram's file.
 */
export function labelsOf(text) {
  /** @type {Partial<Record<"nodes" | "edges", {id: string, label?: string}[]>>} */
  const { nodes = [], edges = [] } = JSON.parse(text);
  return new Map([...nodes, ...edges].map(({ id, label }) => [id, label?.split("\n")[0] ?? ""]));
}
