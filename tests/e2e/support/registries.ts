import { join } from "node:path";
import { folderWith, scratch } from "../../support/scratch.ts";
import { answers, freePort, startDaemon } from "./daemon.ts";

/** Verdaccio with no uplink, and the token of its one user. */
export async function startVerdaccio() {
  const url = `http://127.0.0.1:${freePort()}`;
  const config = {
    storage: scratch(),
    auth: { htpasswd: { file: join(scratch(), "users") } },
    packages: { "**": { access: "$all", publish: "$authenticated" } },
  };
  const stop = await startDaemon(
    ["verdaccio", "--config", join(folderWith({ "config.yaml": config }), "config.yaml"), "--listen", url],
    answers(url),
  );
  const user = {
    method: "PUT",
    headers: { "content-type": "application/json" },
    body: '{"name": "robot", "password": "open-sesame"}',
  };
  const { token } = await (await fetch(`${url}/-/user/org.couchdb.user:robot`, user)).json();
  const distTags = async (name) => (await (await fetch(`${url}/${name}`)).json())["dist-tags"];
  const manifest = async (name, version) => (await (await fetch(`${url}/${name}`)).json()).versions?.[version];
  return { url, token, distTags, manifest, [Symbol.asyncDispose]: stop };
}

/** pypiserver over a folder, open to anyone. */
export async function startPypi(...folders) {
  const port = freePort();
  const url = `http://127.0.0.1:${port}`;
  const command = ["pypi-server", "run", "-i127.0.0.1", `-p${port}`, "-a.", "-P.", "--disable-fallback", ...folders];
  return { url, [Symbol.asyncDispose]: await startDaemon(command, answers(url)) };
}
