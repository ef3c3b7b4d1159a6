// https://github.com/opencontainers/distribution-spec/blob/main/spec.md, with Docker's token sign-in.
import { Failure } from "../../core/messages/errors.ts";
import { originOf, refusal, request, requestJson } from "../../core/system/http.ts";

export interface Manifest {
  /** What it lists, if it is an index. */
  children: string[];
  /** What it signs or describes, if anything. */
  subject?: string;
}

const TYPES = [
  "oci.image.index.v1",
  "oci.image.manifest.v1",
  "docker.distribution.manifest.list.v2",
  "docker.distribution.manifest.v2",
];
const ACCEPT = TYPES.map((type) => `application/vnd.${type}+json`).join(", ");

/** Gives a function that reads the repository's manifests by digest. */
export function manifestReader(
  host: string,
  repository: string,
  password: string,
): (digest: string) => Promise<Manifest> {
  const origin = originOf(host);
  const basic = `Basic ${btoa(`x-access-token:${password}`)}`;
  let authorization: string | undefined;

  async function answer(challenge: string): Promise<string> {
    const [realm, service] = ["realm", "service"].map(
      (name) => new RegExp(`${name}="([^"]*)"`).exec(challenge)?.[1] ?? "",
    );
    if (!/^bearer/i.test(challenge)) return basic;
    if (URL.parse(realm ?? "")?.origin !== origin)
      throw new Failure(`${host} asks for the token to be sent to ${realm}, which is another host.`);
    const url = `${realm}?${new URLSearchParams({ service: service ?? "", scope: `repository:${repository}:pull` })}`;
    return `Bearer ${(await requestJson<{ token: string }>(`sign in to ${host}`, url, { headers: { authorization: basic } })).token}`;
  }

  return async (digest) => {
    const get = () =>
      request(`${origin}/v2/${repository}/manifests/${digest}`, {
        headers: { accept: ACCEPT, ...(authorization && { authorization }) },
      });
    let response = await get();
    if (response.status === 401) {
      authorization = await answer(response.headers.get("www-authenticate") ?? "");
      response = await get();
    }
    if (!response.ok) throw await refusal(response, `read ${repository}@${digest}, so nothing is deleted`);
    const { manifests = [], subject } = (await response.json()) as {
      manifests?: { digest: string }[];
      subject?: { digest: string };
    };
    return { children: manifests.map((child) => child.digest), subject: subject?.digest };
  };
}
