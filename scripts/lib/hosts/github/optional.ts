import { githubToken } from "../../core/system/environment.ts";
import type { GitHub } from "./client.ts";

/** For work that git alone can do, and the API can do better. The client is loaded only when it can be used. */
export async function connectIfPossible(): Promise<GitHub | undefined> {
  if (!githubToken() || !process.env.GITHUB_REPOSITORY) return undefined;
  return (await import("./client.ts")).connect("reach GitHub");
}
