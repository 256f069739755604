import { relative } from 'node:path';
import type { Reporter } from '@web/test-runner';
import { testsOf } from './counts-reporter.js';

/** Lists each file with the time that its tests took, so that a slow one is seen. */
export function filesReporter(): Reporter {
  return {
    reportTestFileResults({ logger, sessionsForTestFile, testFile }) {
      for (const { browser, passed, testResults } of sessionsForTestFile) {
        const tests = testsOf(testResults);
        const skipped = tests.filter((test) => test.skipped).length;
        const seconds = tests.reduce((sum, { duration = 0 }) => sum + duration, 0) / 1000;
        const counts = `${tests.length} tests${skipped ? `, ${skipped} skipped` : ''}`;
        logger.log(
          ` ${passed ? '✓' : '✗'} ${browser.name} ${relative('.', testFile)} (${counts}) ${seconds.toFixed(1)} s`,
        );
      }
    },
  };
}
