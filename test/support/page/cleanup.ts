const tasks: (() => unknown)[] = [];

/** Runs `task` when the current test ends, however it ends. The last one added runs first. */
export function afterTest(task: () => unknown): void {
  tasks.push(task);
}

/** For a test that sets up several times over. */
export async function cleanUp(): Promise<void> {
  for (const task of tasks.splice(0).reverse()) await task();
}

afterEach(cleanUp);
