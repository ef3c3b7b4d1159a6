/** A runner kills a cancelled step after 7.5 s. */
const GRACE_MS = 5000;

const groups = new Set<ProcessGroup>();
let isEnding = false;

/** A child with all that it has started. */
export class ProcessGroup {
  private stopping?: Promise<void>;

  constructor(private readonly id: number) {
    groups.add(this);
  }

  /** Tells whether anything was there. */
  private send(signal: NodeJS.Signals | 0): boolean {
    try {
      return process.kill(-this.id, signal);
    } catch {
      return false;
    }
  }

  kill(): void {
    if (groups.delete(this)) this.send("SIGKILL");
  }

  /** Lets it clean up first. Its leader is often only a wrapper, so the wait is for the whole group. */
  stop(): Promise<void> {
    this.stopping ??= (async () => {
      const deadline = Date.now() + GRACE_MS;
      for (let isThere = this.send("SIGTERM"); isThere && Date.now() < deadline; isThere = this.send(0))
        await Bun.sleep(20);
      this.kill();
    })();
    return this.stopping;
  }

  /** For when its leader has ended: nothing outlives that, except to finish cleaning up. */
  async close(): Promise<void> {
    await this.stopping;
    this.kill();
  }
}

export async function stopChildren(): Promise<void> {
  isEnding = true;
  await Promise.all([...groups].map((group) => group.stop()));
}

/** Never returns once the script is ending, so that it takes no next step while its children clean up. */
export const unlessEnding = (): Promise<void> | undefined => (isEnding ? new Promise(() => {}) : undefined);
