export interface Location {
  file: string;
  line?: number;
  column?: number;
}

/** The check or the operation failed. */
export class Failure extends Error {
  readonly exitCode: number = 1;

  constructor(
    message: string,
    readonly location?: Location,
  ) {
    super(message);
  }
}

/** The flags or the configuration are wrong, so running again will not help. */
export class UsageError extends Failure {
  override readonly exitCode = 2;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `undefined` where the work refuses its input. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
