import type { Repository } from "./repository.ts";

interface Files {
  paths: string[];
  /** Those of the paths that are submodules or symbolic links, and so may stand for a whole folder. */
  links: string[];
}

const isLink = (mode = "") => mode === "160000" || mode === "120000";

// Without --no-renames a moved file is listed under its new path only. The last flag overrides .gitmodules.
const RAW = ["--raw", "-z", "--no-renames", "--ignore-submodules=none"];

function readRawDiff(fields: string[]): Files {
  const files: Files = { paths: [], links: [] };
  for (let at = 0; at < fields.length; at += 2) {
    const [modes = "", path = ""] = [fields[at], fields[at + 1]];
    files.paths.push(path);
    if (isLink(modes.slice(1, 7)) || isLink(modes.slice(8, 14))) files.links.push(path);
  }
  return files;
}

export async function changedBetween(repository: Repository, from: string, to: string): Promise<Files> {
  return readRawDiff(await repository.list(["diff-tree", "-r", ...RAW, from, to], { network: true }));
}

/** What any commit in the range touched, even where a later one undid it. */
export async function touchedBetween(repository: Repository, from: string, to: string): Promise<Files> {
  const commits = await repository.text(["rev-list", "--first-parent", "--parents", `${from}..${to}`]);
  const input = commits.replace(/^(\w+ \w+).*/gm, "$1").concat("\n");
  const [touched, net] = await Promise.all([
    repository.list(["diff-tree", "-r", ...RAW, "--no-commit-id", "--stdin"], { input }).then(readRawDiff),
    changedBetween(repository, from, to),
  ]);
  return { paths: [...touched.paths, ...net.paths], links: [...new Set([...touched.links, ...net.links])] };
}

/** What each of a branch's last commits changed, the newest first. A shallow clone's oldest commit is left out. */
export async function changesOfLast(repository: Repository, revision: string, amount: number): Promise<Files[]> {
  const [fields, isShallow] = await Promise.all([
    repository.list([
      "log",
      "--first-parent",
      "-m",
      "--root",
      "--no-show-signature",
      `-${amount}`,
      "--format=%P.",
      ...RAW,
      revision,
      "--",
    ]),
    repository.ask(["rev-parse", "--is-shallow-repository"]),
  ]);
  const commits: { hasParent: boolean; fields: string[] }[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at]?.trimStart() ?? "";
    if (field.startsWith(":")) commits.at(-1)?.fields.push(field, fields[++at] ?? "");
    else commits.push({ hasParent: field !== ".", fields: [] });
  }
  return commits
    .filter(({ hasParent }) => hasParent || isShallow !== "true")
    .map((commit) => readRawDiff(commit.fields));
}

export async function changedInTracked(repository: Repository, from: string): Promise<Files> {
  return readRawDiff(
    await repository.list(["-c", "diff.autoRefreshIndex=true", "diff", ...RAW, from, "--"], { network: true }),
  );
}

export async function changedInWorkingTree(repository: Repository, from: string): Promise<Files> {
  const [{ paths, links }, untracked] = await Promise.all([
    changedInTracked(repository, from),
    repository.list(["ls-files", "-z", "--others", "--exclude-standard"]),
  ]);
  // A repository inside this one is listed with a closing slash.
  const nested = untracked.filter((path) => path.endsWith("/")).map((path) => path.slice(0, -1));
  return { paths: [...paths, ...untracked.map((path) => path.replace(/\/$/, ""))], links: [...links, ...nested] };
}

export async function trackedFiles(repository: Repository): Promise<Files> {
  const listing = (await repository.bytes(["ls-files", "-z", "--stage"])).toString();
  const links = [...listing.matchAll(/(?:^|\0)1[26]0000 [^\t]*\t([^\0]*)/g)].map(([, path = ""]) => path);
  return { paths: listing.split(/(?:^|\0)(?:[^\t]*\t|$)/).slice(1, -1), links };
}
