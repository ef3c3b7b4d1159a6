// Each command that writes to GitHub is killed after each of its writes. A re-run has to end where an undisturbed run does.

import { expect, test } from "bun:test";
import { Project, pushTo } from "../support/project.ts";
import { slipway } from "../support/run.ts";
import { RELEASING } from "../support/writers.ts";

/** What a person would see, in a form that does not depend on commit ids, dates or ports. */
function visible(github) {
  const contents = (remote) =>
    (remote?.git("for-each-ref", "--format=%(refname)", "refs/heads", "refs/tags").split("\n") ?? []).map(
      (ref) =>
        `${ref}: ${remote.files(ref).map((path) => (path === ".github/wiki" ? path : `${path}=${remote.show(ref, path)}`))}`,
    );
  const state = {
    refs: [contents(github.remote), contents(github.wiki)],
    releases: github.releases.map(({ tag_name, draft, body }) => [tag_name, draft, body]).sort(),
    pulls: github.pulls.filter(({ state }) => state === "open").map(({ branch, title, body }) => [branch, title, body]),
    comments: github.comments.map(({ body }) => body).filter((body) => !body.includes("Superseded")),
    labels: github.labels.map(({ name }) => name).sort(),
    isBuilt: github.pagesBuilds.at(-1)?.commit === github.branchTips()["gh-pages"],
  };
  return JSON.parse(
    JSON.stringify(state)
      .replaceAll(github.url, "")
      .replace(/\b[\da-f]{7,40}\b/g, "id"),
  );
}

/** Gives how many writes the first run made, and what is there in the end. */
async function play(
  command,
  { files = { README: "" }, branch = "main", before, newer = { later: "" } },
  killAfter,
  hasNewer,
) {
  using github = new Project(files);
  async function run(line, { commit = github.remote.sha(branch), signal, attempt = "1" } = {}) {
    const clone = github.remote.clone();
    clone.git("checkout", "-q", commit);
    clone.git("remote", "set-url", "origin", github.cloneUrl);
    const env = { ...github.env, GITHUB_SHA: commit, GITHUB_RUN_ATTEMPT: attempt };
    const { code, stderr } = await slipway(clone, line.split(" "), {
      event: { name: "push", ref: `refs/heads/${branch}` },
      env,
      signal,
    });
    if (!signal?.aborted) expect(code, `${line}: ${stderr}`).toBe(0);
  }
  await before?.(github, run);
  const [commit, killer] = [github.remote.sha(branch), new AbortController()];
  let writes = 0;
  github.afterWrite = () => ++writes === killAfter && killer.abort();
  await run(command, { commit, signal: killer.signal });
  github.afterWrite = undefined;
  if (hasNewer) {
    pushTo(github, branch, newer);
    await run(command);
  }
  if (killAfter) await run(command, { commit, attempt: "2" });
  return { writes, state: visible(github) };
}

test.each(Object.keys(RELEASING).flatMap((command) => [false, true].map((hasNewer) => [command, hasNewer])))(
  "%s, with a newer commit in between: %p",
  async (command, hasNewer) => {
    const { writes, state } = await play(command, RELEASING[command], 0, hasNewer);
    expect(writes).toBeGreaterThan(0);
    for (let killAfter = 1; killAfter <= writes; killAfter++)
      expect((await play(command, RELEASING[command], killAfter, hasNewer)).state, `write ${killAfter}`).toEqual(state);
  },
);
