import type { Change } from "../changes.ts";
import type { Plugin } from "../settings.ts";

export function inSentenceCase(change: Change, { specialWords }: Plugin): Change {
  const [first = ""] = change.subject.split(" ", 1);
  if ((specialWords ?? ["gRPC", "npm"]).includes(first)) return change;
  return { ...change, subject: change.subject.replace(/^[a-z]/, (letter) => letter.toUpperCase()) };
}
