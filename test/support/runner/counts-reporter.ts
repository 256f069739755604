import { writeFileSync } from 'node:fs';
import type { Reporter, TestResult, TestSuiteResult } from '@web/test-runner';

/** Writes how many tests passed and failed, under the names that vitest's JSON report uses. */
export function countsReporter(path: string): Reporter {
  return {
    onTestRunFinished({ sessions }) {
      let numPassedTests = 0;
      let numFailedTests = 0;
      for (const session of sessions) {
        const tests = testsOf(session.testResults).filter((test) => !test.skipped);
        const failed = tests.filter((test) => !test.passed).length;
        numPassedTests += tests.length - failed;
        // A file that does not load fails with no failing test.
        numFailedTests += session.passed ? failed : Math.max(failed, 1);
      }
      writeFileSync(path, JSON.stringify({ numPassedTests, numFailedTests }));
    },
  };
}

export function testsOf(suite: TestSuiteResult | undefined): TestResult[] {
  return suite ? [...suite.tests, ...suite.suites.flatMap(testsOf)] : [];
}
