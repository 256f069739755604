const due = new Set<() => void>();
let frame: number | undefined;

function sample(): void {
  const painters = [...due];
  due.clear();
  frame = undefined;
  for (const paint of painters) paint();
}

/** Calls `paint` in the next frame. All elements share that one frame, and none is asked for while nothing moves. */
export function requestSample(paint: () => void): void {
  due.add(paint);
  frame ??= requestAnimationFrame(sample);
}

export function cancelSample(paint: () => void): void {
  if (!due.delete(paint) || due.size) return;
  cancelAnimationFrame(frame!);
  frame = undefined;
}
