// https://www.conventionalcommits.org/en/v1.0.0/
import type { Bump } from "./version.ts";

export interface Conventional {
  /** In lower case. Absent when the subject is not conventional. */
  type?: string;
  scope?: string;
  /** The subject after the colon, or else all of it. */
  description: string;
  breaking: boolean;
  /** What a BREAKING CHANGE footer says. */
  note?: string;
}

const SUBJECT = /^([a-z]+)(?:\(([^()]*\S[^()]*)\))?(!)?: +(\S.*)$/i;
const FOOTER = /^(?:\* )?BREAKING[ -]CHANGES?:\s*([\s\S]*?)(?=\n\s*\n|\n[\w-]+(?:: | #)|(?![\s\S]))/m;

export function readConventional(subject: string, body = ""): Conventional {
  const [, type, scope, mark, description = subject] = SUBJECT.exec(subject.trim()) ?? [];
  const footer = FOOTER.exec(body) ?? FOOTER.exec(subject);
  return {
    type: type?.toLowerCase(),
    scope,
    description,
    breaking: Boolean(mark || footer),
    note: footer?.[1]?.trim() || undefined,
  };
}

export function bumpOf(commits: readonly { subject: string; body: string }[]): Bump {
  const read = commits.map(({ subject, body }) => readConventional(subject, body));
  if (read.some(({ breaking }) => breaking)) return "major";
  return read.some(({ type }) => type === "feat") ? "minor" : "patch";
}
