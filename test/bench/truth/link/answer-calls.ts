/** The far side of a `Worker`. The process ends when the benchmark lets go of it, even by dying. */
export function answerCalls(methods: Record<string, (parameter: never) => unknown>, close?: () => unknown): void {
  process.on('message', async ({ method, parameter }: { method: string; parameter: never }) => {
    let reply;
    try {
      reply = { value: await methods[method]!(parameter) };
    } catch (error) {
      reply = { error: (error as Error).message };
    }
    if (process.connected) process.send!(reply);
  });
  process.on('disconnect', async () => {
    try {
      await close?.();
    } finally {
      process.exit();
    }
  });
}
