// Follows the pages that scripts/lib/hosts/jfrog cites.
import { basename, dirname } from "node:path";
import { identityEnv, serveIdentity } from "./identity.ts";

/** JFrog on loopback, with the runner's identity endpoint. It keeps checksums, and the contents of small files. */
export class Jfrog {
  files = {};
  contents = {};
  builds = [];
  bundles = {};
  bundleEnd = "COMPLETED";
  uploads = 0;
  mostAtOnce = 0;
  /** Statuses with which to answer the next uploads. */
  faults = [];
  #atOnce = 0;

  constructor(tls) {
    const options = { hostname: "127.0.0.1", port: 0, tls, maxRequestBodySize: 2 ** 32 };
    this.server = Bun.serve({ ...options, fetch: (request) => serveIdentity(request) ?? this.answer(request) });
    this.url = this.server.url.origin;
    this.env = {
      ...identityEnv(this.url),
      SLIPWAY_JF_URL: this.url,
      SLIPWAY_JF_PROJECT: "db",
      SLIPWAY_OIDC_PROVIDER_NAME: "github",
    };
  }

  async #store(request, address, matrix) {
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.#atOnce);
    const hasher = new Bun.CryptoHasher("sha256");
    const chunks = [];
    for await (const chunk of request.body ?? []) {
      hasher.update(chunk);
      if (request.headers.get("content-length") < 1e6) chunks.push(chunk);
    }
    await Bun.sleep(5);
    this.#atOnce--;
    const sha256 = hasher.digest("hex");
    const status = this.faults.shift() ?? (sha256 === request.headers.get("x-checksum-sha256") ? 201 : 409);
    // Artifactory takes these for a checksum of another file, which may not be there yet.
    if (/\.(md5|sha1|sha256)$/.test(address)) return Response.json({}, { status: 404 });
    if (status === 201) this.contents[address] = new Blob(chunks);
    if (status === 201)
      this.files[address] = { sha256, properties: matrix.map(decodeURIComponent), order: ++this.uploads };
    return Response.json({}, { status });
  }

  #properties(file, settings) {
    const byKey = Map.groupBy(file.properties, (pair) => pair.split("=")[0]);
    if (!settings)
      return Response.json({
        properties: Object.fromEntries(
          [...byKey].map(([key, pairs]) => [key, pairs.map((pair) => pair.slice(key.length + 1))]),
        ),
      });
    for (const [key, values] of settings.split(/(?<!\\);/).map((setting) => setting.split(/(?<!\\)=/)))
      byKey.set(
        key,
        values.split(/(?<!\\),/).map((value) => `${key}=${value.replace(/\\(.)/g, "$1")}`),
      );
    file.properties = [...byKey.values()].flat();
    return new Response(null, { status: 204 });
  }

  async answer(request) {
    const { pathname, searchParams } = new URL(request.url);
    const [path, ...matrix] = pathname.split(";");
    const after = (prefix) =>
      `${request.method} ${path}`.startsWith(prefix) && decodeURIComponent(path.slice(prefix.split(" ")[1].length));
    const reply = (body, status = body ? 200 : 404) => Response.json(body ?? {}, { status });
    if (path === "/access/api/v1/oidc/token")
      return reply((await request.json()).provider_name === "github" ? { access_token: "granted" } : undefined);
    const download = after("GET /artifactory/db-maven-dev-local/") && this.contents[after("GET /artifactory/")];
    if (download !== false) return new Response(download, { status: download ? 200 : 404 });
    if (request.headers.get("authorization") !== "Bearer granted") return reply({}, 401);

    if (searchParams.has("properties"))
      return this.#properties(
        this.files[after(`${request.method} /artifactory/api/storage/`)],
        searchParams.get("properties"),
      );
    const stored = after("GET /artifactory/api/storage/");
    const inside = Object.keys(this.files).filter((address) => dirname(address) === stored);
    if (inside.length) return reply({ children: inside.map((each) => ({ uri: `/${basename(each)}`, folder: false })) });
    if (stored) return reply(this.files[stored] && { checksums: { sha256: this.files[stored].sha256 } });
    if (path !== "/artifactory/api/build" && after("PUT /artifactory/"))
      return this.#store(request, after("PUT /artifactory/"), matrix);
    if (searchParams.get("project") !== "db") return reply({}, 400);
    const bundle = after("GET /lifecycle/api/v2/release_bundle/statuses/");
    if (bundle)
      return reply(
        this.bundles[bundle] && {
          status: this.bundles[bundle].asked++ ? this.bundleEnd : "PROCESSING",
          messages: [{ text: "Why." }],
        },
      );
    const body = await request.json();
    if (path === "/artifactory/api/build") {
      if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}[+-]\d{4}$/.test(body.started)) return reply({}, 400);
      this.builds.push(body);
      return new Response(null, { status: 204 });
    }
    if (path !== "/lifecycle/api/v2/release_bundle") return reply();
    this.bundles[`${body.release_bundle_name}/${body.release_bundle_version}`] = { ...body, asked: 0 };
    return reply({}, 202);
  }

  [Symbol.dispose]() {
    this.server.stop(true);
  }
}
