export interface FailedTest {
  name: string;
  message: string;
}

export interface TestResults {
  failures: FailedTest[];
  /** Absent where nothing tells. */
  hasRunTests?: boolean;
}
