type Paint = (timeMs: number) => void;

const painters = new Set<Paint>();
let frame: number | undefined;

function sample(timeMs: number): void {
  frame = requestAnimationFrame(sample);
  for (const paint of painters) paint(timeMs);
}

/** Joins or leaves the one frame loop that all elements share. It runs only while someone has joined. */
export function keepSampling(paint: Paint, sampling: boolean): void {
  if (sampling) {
    painters.add(paint);
    frame ??= requestAnimationFrame(sample);
  } else if (painters.delete(paint) && !painters.size) {
    cancelAnimationFrame(frame!);
    frame = undefined;
  }
}
