import { folderWith } from "../../scratch.ts";

export default {
  "repos/get": (github, { grant }) => ({
    full_name: github.slug,
    ...(grant.may("contents", "write") && github.settings),
  }),

  "repos/get-commit"({ remote }, { params: { ref } }) {
    const STATUSES = { A: "added", M: "modified", D: "removed" };
    const changes = remote.git("diff-tree", "-r", "--name-status", `${ref}^`, ref).split("\n").filter(Boolean);
    const files = changes
      .map((line) => line.split("\t"))
      .map(([kind, filename]) => ({ filename, status: STATUSES[kind] }));
    return { sha: ref, files };
  },

  /** As GitHub does, it signs for a bot. The signature here is no real one. */
  "git/create-commit"({ remote }, { body: { tree, parents, message }, grant }) {
    const verified = grant.kind !== "personal";
    const who = "bot <bot@example.com> 1700000000 +0000";
    const headers = [`tree ${tree}`, ...parents.map((id) => `parent ${id}`), `author ${who}`, `committer ${who}`];
    const text = `${[...headers, ...(verified ? ["gpgsig by-github"] : [])].join("\n")}\n\n${message}\n`;
    const sha = remote.git("hash-object", "-w", "-t", "commit", `${folderWith({ text })}/text`);
    return { sha, verification: { verified } };
  },

  "repos/list-activities": (github, { query }) => github.pushes.filter(({ ref }) => ref === query.ref).reverse(),

  "repos/get-collaborator-permission-level": (github, { params }) => ({
    permission: github.permissions[params.username] ?? "read",
  }),

  "repos/list-commit-statuses-for-ref": (github, { params }) =>
    github.statuses.filter(({ sha }) => sha === params.ref).map(({ sha, ...status }) => status),

  "repos/create-commit-status"(github, { params, body }) {
    github.statuses.push({ sha: params.sha, ...body });
    return body;
  },
};
