/** What a build reads cannot be told, so all of its context has to count. */
export class Unresolved extends Error {
  constructor(
    message: string,
    /** In the Dockerfile. */
    public line?: number,
  ) {
    super(message);
  }
}

/** The build would fail too, whatever else is unknown. */
export class Broken extends Unresolved {}

/** What the work gives, or `undefined` where that cannot be told. */
export function unlessUnresolved<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unresolved) return undefined;
    throw error;
  }
}

export async function unlessUnresolvedLater<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Unresolved) return undefined;
    throw error;
  }
}
