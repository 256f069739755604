/** Gives the page a turn. Unlike a timer, a message is not delayed in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

const SLICE_MS = 20;

/** Does the work for each item, and gives the page a turn whenever that has taken a while. */
export async function forEachInSlices<Item>(items: Iterable<Item>, work: (item: Item) => unknown): Promise<void> {
  let startMs = performance.now();
  for (const item of items) {
    work(item);
    if (performance.now() - startMs < SLICE_MS) continue;
    await nextTask();
    startMs = performance.now();
  }
}
