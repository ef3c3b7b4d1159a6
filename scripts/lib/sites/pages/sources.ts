// Each commit hands on, in its message, which commit the main site and each destination were built from.
export type Sources = Record<string, string>;

const TRAILER = "Site-Sources:";

export function sourceTrailer(sources: Sources): string {
  const parts = Object.entries(sources).flatMap(([name, commit]) => (commit ? `${name}=${commit}` : []));
  return parts.length ? `${TRAILER} ${parts.join(" ")}\n` : "";
}

export function readSources(commit: string): Sources {
  const line = commit.split("\n").findLast((text) => text.startsWith(TRAILER)) ?? "";
  return Object.fromEntries([...line.matchAll(/(\S+)=([\da-f]{40,})/g)].map(([, name = "", id = ""]) => [name, id]));
}
