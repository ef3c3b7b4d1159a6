import { log } from "../../core/messages/log.ts";
import { failureOf, run } from "../../core/system/process.ts";
import type { Action } from "../../projects/toolchains/toolchain.ts";
import type { SignIn } from "./npm-registry.ts";

export interface PublishOptions extends SignIn {
  version: string;
  latest: boolean;
  candidateDistTag?: string;
  pypiToken?: string;
  cargoToken?: string;
  publishCrates: boolean;
  buildOnly: boolean;
}

/** Gives what the command printed. */
export type Perform = (action: Action) => Promise<string>;

/** What a language does to publish. */
export interface Publication {
  /** For a dry run. */
  actions: Action[];
  /** Performs those actions, with its checks around them. */
  carryOut?(perform: Perform): Promise<void>;
  /** What to report where it stops short of publishing. */
  unfinished?: string;
}

export function performer(variables: Record<string, string>): Perform {
  return ({ command, cwd, env }) =>
    log.group(command.join(" "), async () => {
      const ran = await run(command, { cwd, env: { ...variables, ...env } });
      if (ran.code !== 0) throw failureOf(command, ran);
      return ran.output;
    });
}
