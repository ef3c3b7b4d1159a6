import { homedir } from "node:os";
import { join } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";

export const DOCKER_HUB = "docker.io";

/** What `docker login` has stored for the host, as the value of a Basic header. */
export async function dockerCredential(host: string): Promise<string | undefined> {
  const config = await readRecord(join(process.env.DOCKER_CONFIG ?? join(homedir(), ".docker"), "config.json"));
  const name = host === DOCKER_HUB ? "https://index.docker.io/v1/" : host;
  const helper = recordAt(config, "credHelpers")[name] ?? config?.credsStore;
  if (helper && Bun.which(`docker-credential-${helper}`)) {
    const { run } = await import("../../core/system/process.ts");
    const { code, stdout } = await run([`docker-credential-${helper}`, "get"], { input: name, quiet: true });
    const { Username, Secret } = code ? ({} as Record<string, string>) : JSON.parse(stdout);
    if (Secret) return Buffer.from(`${Username}:${Secret}`).toString("base64");
  }
  const auths = recordAt(config, "auths");
  const { auth } = recordAt(auths, name in auths ? name : `https://${name}`);
  return auth ? `${auth}` : undefined;
}
