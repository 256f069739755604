const tasks: (() => unknown)[] = [];

/** Runs `task` when the current test ends, however it ends. The last one added runs first. */
export function afterTest(task: () => unknown): void {
  tasks.push(task);
}

afterEach(async () => {
  for (const task of tasks.splice(0).reverse()) await task();
});
