import { found } from "../refusal.ts";

export function servePages({ pagesBuilds, remote }, path) {
  const commit = pagesBuilds.findLast(({ status }) => status === "built")?.commit;
  const file = decodeURIComponent(path).replace(/(^|\/)$/, "$1index.html");
  const { exitCode, stdout } = remote.attempt(["cat-file", "blob", `${commit}:${file}`]);
  return new Response(stdout, { status: exitCode ? 404 : 200, headers: { "content-type": Bun.file(file).type } });
}

export default {
  "repos/get-pages": (github) => found(github.pages),

  "repos/get-latest-pages-build": (github) => found(github.pagesBuilds.at(-1)),

  "repos/request-pages-build"(github) {
    const status = github.pagesBuildStatus;
    const error = { message: status === "errored" ? "Page build failed." : null };
    github.pagesBuilds.push({ commit: github.remote.sha(found(github.pages).source.branch), status, error });
    return { status: "queued" };
  },
};
