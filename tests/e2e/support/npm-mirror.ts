import { readdirSync } from "node:fs";
import { join } from "node:path";
import { TARBALLS } from "./tools.ts";

/** A read-only npm registry that holds Bun and Slipway's own dependencies. */
export class NpmMirror {
  requests = [];
  /** Served in place of every archive. */
  corrupt;
  refuses = (_path) => false;
  server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: (request) => this.answer(request) });
  url = `http://127.0.0.1:${this.server.port}`;

  async answer(request) {
    const path = decodeURIComponent(new URL(request.url).pathname.slice(1));
    this.requests.push(path);
    if (this.refuses(path)) return new Response("Down", { status: 503 });
    const [name, tarball] = path.split("/-/");
    const stem = name.replace("@", "").replace("/", "-");
    const short = name.split("/").at(-1);
    if (tarball) return new Response(this.corrupt ?? Bun.file(join(TARBALLS, tarball.replace(short, stem))));

    const versions = {};
    for (const file of readdirSync(TARBALLS).filter((file) => new RegExp(`^${stem}-\\d`).test(file))) {
      const tar = Bun.spawnSync([
        "tar",
        "-xzOf",
        join(TARBALLS, file),
        "--wildcards",
        "--no-wildcards-match-slash",
        "*/package.json",
      ]);
      const manifest = JSON.parse(tar.stdout);
      versions[manifest.version] = {
        ...manifest,
        dist: { tarball: `${this.url}/${name}/-/${short}-${manifest.version}.tgz` },
      };
    }
    const latest = Object.keys(versions).at(-1);
    return Response.json({ name, versions, "dist-tags": { latest } }, { status: latest ? 200 : 404 });
  }

  [Symbol.dispose]() {
    this.server.stop(true);
  }
}
