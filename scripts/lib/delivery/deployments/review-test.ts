import { cpSync, existsSync } from "node:fs";
import { Failure, messageOf, UsageError } from "../../core/messages/errors.ts";
import { request } from "../../core/system/http.ts";
import { poll } from "../../core/system/retry.ts";

export async function waitFor({
  environmentUrl: url,
  timeoutMinutes,
}: {
  environmentUrl: string;
  timeoutMinutes: number;
}) {
  let last = "";
  const answered = await poll(timeoutMinutes * 60_000, async () => {
    try {
      const { status, body } = await request(url, { redirect: "manual", retries: 0, timeoutMs: 10_000 });
      await body?.cancel();
      last = `It answers ${status}.`;
      // A sign-in wall is the application's own; a 404 is a router that does not know it yet.
      return status < 400 || status === 401 || status === 403 || undefined;
    } catch (error) {
      last = messageOf(error);
      return undefined;
    }
  });
  if (!answered) throw new Failure(`${url} is not up after ${timeoutMinutes} minutes. ${last}`);
  return { outputs: {}, report: `${url} is up. ${last}` };
}

export async function selectTest({ application }: { application: string }) {
  const folder = `.github/actions/test-${application}`;
  if (!/^[\w.-]+$/.test(application) || !["yml", "yaml"].some((ending) => existsSync(`${folder}/action.${ending}`)))
    throw new UsageError(`The test repository has no ${folder}/action.yml.`);
  // Beside it, so that its relative paths hold.
  cpSync(folder, ".github/actions/slipway-test", { recursive: true });
  return { outputs: {}, report: `Testing with ${folder}.` };
}
