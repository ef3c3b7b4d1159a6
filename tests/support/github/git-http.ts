import { CLEAN_ENV } from "../scratch.ts";
import { serveLfs } from "./lfs.ts";

/** The workflow token's pushes start no workflow, and neither does a push of more than three tags. */
function eventsOf(reply, grant) {
  const refs = reply.toString("latin1").match(/(?<=[\da-f]{4}ok )refs\/\S+/g) ?? [];
  const isTag = (ref) => ref.startsWith("refs/tags/");
  if (grant.kind === "workflow") return [];
  return refs.filter(isTag).length > 3 ? refs.filter((ref) => !isTag(ref)) : refs;
}

/** Answers a smart-HTTP request with git's own server. */
export async function serveGit(github, request, grant) {
  const { pathname, search } = new URL(request.url);
  const [, slug] = /^\/([^/]+\/[^/]+?)(\.wiki)?(\.git)?\//.exec(pathname);
  const isPush = `${pathname}${search}`.endsWith("git-receive-pack");
  const may = (access) => grant.kind === "personal" || (slug === github.slug && grant.may("contents", access));
  if (!may("read") && !github.publicRepositories.has(slug))
    return new Response("Repository not found.", { status: 404 });
  if (isPush && !may("write")) return new Response("Write access to repository not granted.", { status: 403 });
  if (pathname.includes("/info/lfs/")) return serveLfs(request, `${github.root}/${slug}.git`);

  const hooks = grant.may("workflows", "write") ? [] : ["-c", `core.hooksPath=${import.meta.dir}/hooks`];
  const backend = Bun.spawn(["git", ...hooks, "http-backend"], {
    stdin: Buffer.from(await request.arrayBuffer()),
    stderr: "ignore",
    env: {
      ...CLEAN_ENV,
      GIT_PROJECT_ROOT: github.root,
      GIT_HTTP_EXPORT_ALL: "1",
      REMOTE_USER: "x-access-token",
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers.get("content-type") ?? "",
      HTTP_CONTENT_ENCODING: request.headers.get("content-encoding") ?? "",
      GIT_PROTOCOL: request.headers.get("git-protocol") ?? "",
    },
  });
  const reply = Buffer.from(await backend.stdout.bytes());
  if (isPush) github.pushEvents.push(...eventsOf(reply, grant));
  const bodyAt = reply.indexOf("\r\n\r\n");
  const lines = reply.subarray(0, bodyAt).toString().split("\r\n");
  const headers = new Headers(lines.map((line) => line.split(/: (.*)/, 2)));
  return new Response(reply.subarray(bodyAt + 4), {
    status: Number.parseInt(headers.get("status") ?? "200", 10),
    headers,
  });
}
