// Git cannot give a file's size without fetching it, so each commit hands the sizes on in its message.
export type Sizes = Record<string, number>;

const TRAILER = "Site-Sizes:";

export function sizeTrailer(sizes: Sizes): string {
  const parts = Object.entries(sizes).map(([name, size]) => `${name}=${size}`);
  return parts.length ? `${TRAILER} ${parts.join(" ")}` : "";
}

/** A part that someone else put there is taken to be as large as the average of the others. */
export function readSizes(commit: string, previews: string[], written: Sizes = {}): { sizes: Sizes; total: number } {
  const line = commit.split("\n").findLast((text) => text.startsWith(TRAILER)) ?? "";
  const destinations = line.match(/(?<= )\/\S+(?==\d)/g) ?? [];
  const parts = new Set([".", ...previews, ...destinations, ...Object.keys(written)]);
  const recorded = [...line.matchAll(/(\S+)=(\d+)/g)].filter(([, name = ""]) => parts.has(name));
  const sizes: Sizes = { ...Object.fromEntries(recorded.map(([, name, size]) => [name, Number(size)])), ...written };
  const known = Object.values(sizes);
  return { sizes, total: known.length ? (known.reduce((sum, size) => sum + size) / known.length) * parts.size : 0 };
}
