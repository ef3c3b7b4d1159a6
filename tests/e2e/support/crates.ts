// https://doc.rust-lang.org/cargo/reference/registry-web-api.html
import { createHash } from "node:crypto";

/** A sparse registry for Cargo, called `local`. `published` has each upload's name, version and token. */
export function startCrates() {
  const crates = new Map();
  const published = [];

  async function upload(request) {
    const body = Buffer.from(await request.arrayBuffer());
    const end = 4 + body.readUInt32LE(0);
    const { name, vers, deps } = JSON.parse(body.subarray(4, end));
    const file = body.subarray(end + 4);
    const cksum = createHash("sha256").update(file).digest("hex");
    const needs = deps.map(({ version_req, ...dependency }) => ({ ...dependency, req: version_req }));
    crates.set(name, { file, entry: { name, vers, deps: needs, cksum, features: {}, yanked: false } });
    published.push(`${name} ${vers} ${request.headers.get("authorization")}`);
    return Response.json({});
  }

  function answer(request) {
    const { origin, pathname } = new URL(request.url);
    if (request.method === "PUT") return upload(request);
    if (pathname === "/config.json") return Response.json({ api: origin, dl: `${origin}/files/{crate}` });
    const crate = crates.get(pathname.split("/").at(-1));
    if (!crate) return new Response("", { status: 404 });
    return pathname.startsWith("/files/") ? new Response(crate.file) : Response.json(crate.entry);
  }

  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: answer });
  return {
    published,
    env: { CARGO_REGISTRIES_LOCAL_INDEX: `sparse+${server.url}` },
    [Symbol.dispose]: () => server.stop(true),
  };
}
