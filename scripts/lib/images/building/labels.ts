import { Git } from "../../hosts/git/git.ts";

/** OCI's labels, as NAME=value, of those that have a value. */
export const ociLabels = (values: Record<string, string | undefined>): string[] =>
  Object.entries(values).flatMap(([name, value]) => (value ? `org.opencontainers.image.${name}=${value}` : []));

/** Of what is checked out, which may be another repository. The date is the commit's, so that building it again can give the same image. */
export async function checkoutLabels(): Promise<string[]> {
  const line = await new Git(process.cwd()).ask(["log", "-1", "--no-show-signature", "--format=%H %cI"]);
  const [revision, created] = line?.split(" ") ?? [];
  return ociLabels({ revision, created });
}
