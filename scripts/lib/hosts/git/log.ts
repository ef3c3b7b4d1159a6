import type { Git } from "./git.ts";

export interface LoggedCommit {
  id: string;
  parents: string[];
  subject: string;
  body: string;
  /** As it was written. `subject` has the whole first paragraph on one line. */
  message: string;
  /** With --cherry-mark and --left-right: `<`, `>`, or `=` for a change that the other side has too. */
  mark: string;
  /** Filled with --name-only. */
  files: string[];
}

const FIELDS = 6;

/** Newest first. Revisions go through stdin, so there may be any number of them. */
export async function readLog(
  git: Git,
  revisions: readonly string[],
  flags: readonly string[] = [],
): Promise<LoggedCommit[]> {
  // Neither a message nor a path can hold a NUL, and no path is empty: an empty field starts each commit.
  const format = "--format=%x00%H%x00%P%x00%m%x00%s%x00%b%x00%B";
  const settings = [
    "--no-show-signature",
    "--no-notes",
    "--no-renames",
    "--encoding=UTF-8",
    "--root",
    "--ignore-submodules=none",
  ];
  const fields = await git.list(["log", "-z", format, ...settings, ...flags, "--stdin"], {
    input: `${revisions.join("\n")}\n`,
    network: true,
  });
  const commits: LoggedCommit[] = [];
  for (let at = 1; at < fields.length; at++) {
    const [id = "", parents = "", mark = "", subject = "", body = "", message = ""] = fields.slice(at, at + FIELDS);
    const files: string[] = [];
    for (at += FIELDS; fields[at]; at++)
      files.push(files.length ? (fields[at] as string) : (fields[at] as string).replace(/^\n/, ""));
    commits.push({ id, parents: parents ? parents.split(" ") : [], mark, subject, body, message, files });
  }
  return commits;
}
