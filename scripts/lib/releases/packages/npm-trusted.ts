// https://docs.npmjs.com/trusted-publishers
import { delimiter } from "node:path";
import { log } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { mustRun } from "../../core/system/process.ts";

const FIRST_WITH_OIDC = "11.5.1";

/** The variables for a PATH on which npm can sign in by OIDC, where that is the way in and the present npm cannot. */
export async function npmForTrustedPublishing(hasToken: boolean): Promise<{ PATH?: string }> {
  if (hasToken || process.env.NODE_AUTH_TOKEN || !process.env.ACTIONS_ID_TOKEN_REQUEST_TOKEN) return {};
  const present = (await mustRun(["npm", "--version"], { quiet: true })).trim();
  if (Bun.semver.order(present, FIRST_WITH_OIDC) >= 0) return {};
  const folder = temporaryFolder();
  try {
    await mustRun(["npm", "install", "--silent", "--ignore-scripts", `--prefix=${folder}`, `npm@^${FIRST_WITH_OIDC}`], {
      cwd: folder,
    });
    log.info(`npm ${present} lacks trusted publishing, so npm 11 publishes.`);
    return { PATH: [`${folder}/node_modules/.bin`, process.env.PATH].join(delimiter) };
  } catch {
    // The registry may take this one all the same, by a sign-in of its own.
    log.warning(`npm ${present} lacks trusted publishing, and npm 11 could not be installed.`);
    return {};
  }
}
