/** A function that works out its answer once for each input. */
export function memoize<Input, Answer>(compute: (input: Input) => Answer): (input: Input) => Answer {
  const answers = new Map<Input, Answer>();
  return (input) => {
    if (!answers.has(input)) answers.set(input, compute(input));
    return answers.get(input)!;
  };
}
