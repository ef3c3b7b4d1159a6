// https://www.conventionalcommits.org/en/v1.0.0/
import type { Bump } from "./version.ts";

interface Conventional {
  /** In lower case. Absent when the subject is not conventional. */
  type?: string;
  scope?: string;
  /** The subject after the colon, or else all of it. */
  description: string;
  breaking: boolean;
  /** What a BREAKING CHANGE footer says. */
  note?: string;
}

interface Message {
  subject: string;
  body: string;
}

const GITMOJI = /^(?:(?:\p{Extended_Pictographic}|[\p{Emoji_Modifier}\u200d]|\ufe0f|:[\w+-]+:)\s*)+/u;
const SUBJECT = /^([a-z]+)(?:\(([^()]*\S[^()]*)\))?(!)?: +(\S.*)$/i;
const FOOTER = /^(?:\* )?BREAKING[ -]CHANGES?:\s*([\s\S]*?)(?=\n\s*\n|\n[\w-]+(?:: | #)|(?![\s\S]))/m;
const PULL_MERGE = /^Merge pull request (#\d+)(?: from \S+)?$/;

/** Without a pull request template's guidance, and the release notes that update bots quote. */
export const ownWords = (body: string): string => body.replace(/<!--[\s\S]*?-->|<details>[\s\S]*?<\/details>/g, "");

export function readConventional(subject: string, body = ""): Conventional {
  const [, type, scope, mark, description = subject] = SUBJECT.exec(subject.trim().replace(GITMOJI, "")) ?? [];
  const footer = FOOTER.exec(ownWords(body)) ?? FOOTER.exec(subject);
  return {
    type: type?.toLowerCase(),
    scope,
    description,
    breaking: Boolean(mark || footer),
    note: footer?.[1]?.trim() || undefined,
  };
}

export const isPullMerge = ({ subject }: Message): boolean => PULL_MERGE.test(subject);

/** GitHub's merge commit has the pull request's title in its body. It stands once, in place of a commit that repeats it. */
export function withPullTitles<Commit extends Message & { id: string; parents: string[] }>(
  commits: readonly Commit[],
): Commit[] {
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const repeats = new Set<Commit>();
  const titled = commits.map((commit) => {
    const number = PULL_MERGE.exec(commit.subject)?.[1];
    const [title, ...rest] = commit.body.trim().split(/\r?\n/);
    if (!number) return commit;
    if (!title) repeats.add(commit);
    let twin = byId.get(commit.parents[1] ?? "");
    for (let left = 250; twin && twin.subject !== title && left; left--) twin = byId.get(twin.parents[0] ?? "");
    if (twin?.subject !== title || !twin) return { ...commit, subject: `${title} (${number})`, body: rest.join("\n") };
    repeats.add(twin);
    return { ...commit, subject: `${title} (${number})`, body: [...rest, "", twin.body].join("\n") };
  });
  return titled.filter((_, at) => !repeats.has(commits[at] as Commit));
}

const weight = ({ breaking, type }: Conventional) => (breaking ? 3 : type === "feat" ? 2 : Number(type === "fix"));

/** What the subject says, and each commit that a squash lists and that means more than the subject does. */
export function changesIn({ subject, body }: Message): Conventional[] {
  const own = readConventional(subject, body);
  const listed = body.includes("* ") ? (ownWords(body).match(/(?<=^\* ).*/gm) ?? []) : [];
  const least = Math.max(weight(own), own.type ? 1 : 0);
  return [
    own,
    ...[...new Set(listed)].map((line) => readConventional(line)).filter((each) => each.type && weight(each) > least),
  ];
}

export function bumpOf(commits: readonly Message[]): Bump {
  const read = commits.flatMap(changesIn);
  if (read.some(({ breaking }) => breaking)) return "major";
  return read.some(({ type }) => type === "feat") ? "minor" : "patch";
}
