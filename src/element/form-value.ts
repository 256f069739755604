import type { TransferResponse } from '../queue/transport.js';

/** What a finished upload gives a form. `path` picks it out of a JSON reply, as in `data.id` or `files[0].url`. */
export function formValueOf({ body, text, reference, skipped }: TransferResponse, path?: string): string | undefined {
  const found = path
    ?.match(/[^.[\]\s]+/g)
    ?.reduce((value, key) => (value as Record<string, unknown> | null)?.[key], body);
  if (found !== undefined && found !== null) return typeof found === 'string' ? found : JSON.stringify(found);
  return (
    reference ??
    (path && !skipped ? undefined : (text ?? (typeof body === 'string' ? body : JSON.stringify(body)) ?? '').trim())
  );
}
