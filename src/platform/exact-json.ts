/** Parses JSON, but keeps as text the integers that a number cannot hold. */
export function parseWithExactIntegers(json: string): unknown {
  const stringOrNumber = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi;
  const isTooLong = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(json.trim().replace(stringOrNumber, (token) => (isTooLong(token) ? `"${token}"` : token)));
}
